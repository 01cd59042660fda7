import { closeMethodOf } from '../definitions/ownership.js';
import type { Registry } from '../wiring/registry.js';
import { Owner } from './owner.js';

/** What `get` gives for a key that the scope does not have. */
export const UNSET = Symbol('unset');

/** Stands for a key that was not provided, once an optional need has relied on that. */
const ABSENT = Symbol('absent');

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
  /** The keys whose values only calls of `current` have relied on. building/looks.ts keeps this. */
  looks: Map<unknown, object> | undefined = undefined;

  #newest: Link | undefined = undefined;
  #length = 0;
  #overflow: Map<unknown, unknown> | undefined = undefined;

  #reliedOn: Set<unknown> | undefined = undefined;
  /** The objects with disposers that this scope was given or has borrowed, and must leave open. */
  #borrowed: unknown[] | undefined = undefined;
  /** The scope whose provided values this one sees. */
  readonly #outer: ScopeStore | undefined;

  constructor(registry: Registry, container: Owner, outer: ScopeStore | undefined) {
    super(registry, container);
    this.#outer = outer;
  }

  override get kind(): 'scope' {
    return 'scope';
  }

  /** What this scope or an outer one was given, or else `UNSET`. */
  provided(key: unknown): unknown {
    const own = this.get(key);
    if (own === ABSENT) return UNSET;
    return own === UNSET && this.#outer ? this.#outer.provided(key) : own;
  }

  /** The same for something that will rely on the answer, so that `provide` cannot change it. */
  relyOn(key: unknown, mayBeAbsent: boolean): unknown {
    const own = this.get(key);
    if (own !== UNSET) return own === ABSENT ? UNSET : own;
    const value = this.#outer ? this.#outer.provided(key) : UNSET;
    if (value === UNSET && !mayBeAbsent) return UNSET;
    this.set(key, value === UNSET ? ABSENT : value);
    (this.#reliedOn ??= new Set()).add(key);
    return value;
  }

  /** Whether something has relied on the key's absence, or on an outer scope's value for it. */
  isReliedOn(key: unknown): boolean {
    return this.#reliedOn?.has(key) === true;
  }

  /** Stores the scope's own value for a key, in place of any that it has taken from an outer scope. */
  provide(key: unknown, value: unknown): void {
    this.#reliedOn?.delete(key);
    this.set(key, value);
  }

  borrow(value: unknown): void {
    if (closeMethodOf(value)) (this.#borrowed ??= []).push(value);
  }

  hasBorrowed(value: unknown): boolean {
    return this.#borrowed?.includes(value) === true || this.#outer?.hasBorrowed(value) === true;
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
