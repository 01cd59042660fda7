import { Owner } from './owner.js';

/** What `get` gives for a key that the scope does not have. */
export const UNSET = Symbol('unset');
/** Stands for a token that was not provided, once an optional need has relied on that. */
export const ABSENT = Symbol('absent');

interface Link {
  readonly key: unknown;
  readonly value: unknown;
  readonly next: Link | undefined;
}

/** Up to here, a list beats a `Map`: making the map would cost more than all of the lookups. */
const LONGEST_LIST = 12;

/**
 * All that a scope holds: its values, instances and forwarders. Its container has no reference to
 * it, so dropping it leaves nothing.
 */
export class ScopeStore extends Owner {
  #newest: Link | undefined = undefined;
  #length = 0;
  #overflow: Map<unknown, unknown> | undefined = undefined;

  override get kind(): 'scope' {
    return 'scope';
  }

  get(key: unknown): unknown {
    if (this.#overflow?.has(key)) return this.#overflow.get(key);
    for (let link = this.#newest; link; link = link.next) if (link.key === key) return link.value;
    return UNSET;
  }

  set(key: unknown, value: unknown): void {
    if (++this.#length > LONGEST_LIST) (this.#overflow ??= new Map()).set(key, value);
    else this.#newest = { key, value, next: this.#newest };
  }
}
