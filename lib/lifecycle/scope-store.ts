import type { Forwarder } from '../building/forwarder.js';
import type { Instance } from './instance.js';
import { Owner } from './owner.js';
import type { Plan } from '../planning/plan.js';
import type { Slot } from '../planning/slots.js';

/** A token that the scope has not been given. */
export const UNSET = Symbol('unset');
/** The same, once an optional need has relied on that. */
export const ABSENT = Symbol('absent');

interface Link {
  readonly key: unknown;
  readonly value: unknown;
  readonly next: Link | undefined;
}

/** Up to here, a list beats a `Map`: making the map would cost more than all of the lookups. */
const LONGEST_LIST = 12;

/**
 * All that a scope holds: values under their tokens, and instances under their slots. Its container
 * has no reference to it, so dropping it leaves nothing.
 */
export class ScopeStore extends Owner {
  forwarders: Map<Plan['id'], Forwarder> | undefined = undefined;
  #newest: Link | undefined = undefined;
  #length = 0;
  #overflow: Map<unknown, unknown> | undefined = undefined;

  constructor(container: Owner) {
    super('scope', container);
  }

  /** The value under a token, or `UNSET`, or `ABSENT`. */
  get(key: unknown): unknown {
    if (this.#overflow?.has(key)) return this.#overflow.get(key);
    for (let link = this.#newest; link; link = link.next) if (link.key === key) return link.value;
    return UNSET;
  }

  instanceIn(slot: Slot): Instance | undefined {
    const found = this.get(slot);
    return found === UNSET ? undefined : (found as Instance);
  }

  set(key: unknown, value: unknown): void {
    if (++this.#length > LONGEST_LIST) (this.#overflow ??= new Map()).set(key, value);
    else this.#newest = { key, value, next: this.#newest };
  }
}
