import { Ancestry } from './ancestry.js';

/** One registry in a chain of copies. Besides keys, it is asked for names and for interceptors. */
export interface Heir {
  hasOwn(key: unknown): boolean;
  ownKeys(): Iterable<unknown>;
}

/**
 * Finds the nearest original that has a key, in a logarithmic number of steps. Each link of the
 * `Ancestry` has an index of the keys in the links that its `skip` passes over.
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

  originalWith(key: unknown): T | undefined {
    for (let link = this.#link.parent; link; link = link.skip) {
      const { value } = link;
      const skipsNone = link.skip === link.parent;
      const heir = skipsNone ? value.#heir.hasOwn(key) && value.#heir : value.#indexed().get(key);
      if (heir) return heir;
    }
    return undefined;
  }

  /** Every key of this container and its originals, oldest first, with the nearest that has it. */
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
      if (isAlone) for (const key of part.#heir.ownKeys()) merged.set(key, part.#heir);
      else for (const [key, heir] of part.#indexed()) merged.set(key, heir);
    }
    return merged;
  }
}
