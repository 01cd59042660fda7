import { Ancestry } from './ancestry.js';

/** One container in a chain of copies, as far as look-ups go. */
export interface Heir {
  holds(key: unknown): boolean;
  heldKeys(): Iterable<unknown>;
}

/**
 * Finds the nearest original that holds a key, in a logarithmic number of steps. Each link of the
 * chain indexes the keys of the links that it skips.
 */
export class Inheritance<T extends Heir> {
  readonly #link: Ancestry<Inheritance<T>>;
  readonly #heir: T;
  /**
   * Counts the keys added to containers in the middle of a chain. An index is rebuilt when this
   * count changes.
   */
  readonly #family: { additions: number };
  #index: Map<unknown, T> | undefined = undefined;
  #indexedAt = -1;

  constructor(heir: T, parent: Inheritance<T> | undefined) {
    this.#heir = heir;
    this.#link = new Ancestry(this, parent && parent.#link);
    this.#family = parent ? parent.#family : { additions: 0 };
  }

  /** Call this when a container that has copies gains a key. */
  noteAddition(): void {
    if (this.#link.parent) this.#family.additions++;
  }

  originalHolding(key: unknown): T | undefined {
    for (let link = this.#link.parent; link; link = link.skip) {
      const { value } = link;
      const skipsNone = link.skip === link.parent;
      const holder = skipsNone ? value.#heir.holds(key) && value.#heir : value.#indexed().get(key);
      if (holder) return holder;
    }
    return undefined;
  }

  /** Every key that this container or an original holds, oldest first, with its nearest holder. */
  all(): Map<unknown, T> {
    return this.#merged(undefined);
  }

  #indexed(): Map<unknown, T> {
    const { additions } = this.#family;
    if (!this.#index || this.#indexedAt !== additions) this.#index = this.#merged(this.#link.skip);
    this.#indexedAt = additions;
    return this.#index;
  }

  /** The keys from this link up to, but not including, `end`. */
  #merged(end: Ancestry<Inheritance<T>> | undefined): Map<unknown, T> {
    const parts: Inheritance<T>[] = [];
    for (let link = this.#link.parent; link && link !== end; link = link.skip) {
      parts.push(link.value);
    }
    const merged = new Map<unknown, T>();
    for (const part of [...parts.reverse(), this]) {
      const isAlone = part === this || part.#link.skip === part.#link.parent;
      if (isAlone) for (const key of part.#heir.heldKeys()) merged.set(key, part.#heir);
      else for (const [key, holder] of part.#indexed()) merged.set(key, holder);
    }
    return merged;
  }
}
