import { closeMethodOf } from '../definitions/ownership.js';
import type { Registry } from '../wiring/registry.js';
import { Owner } from './owner.js';

/** What `get` gives if nothing is stored there. */
export const UNSET = Symbol('unset');

/** Marks a key that an optional need has found missing, so that it can't be provided later. */
const ABSENT = Symbol('absent');

interface Link {
  readonly key: unknown;
  readonly value: unknown;
  readonly next: Link | undefined;
}

/** Up to this length, a list is faster: creating a `Map` costs more than all the lookups. */
const LONGEST_LIST = 12;

/**
 * Everything that a scope holds: its values, instances and forwarders. The container has no
 * reference to the store, so a scope that is dropped can be garbage collected.
 */
export class ScopeStore extends Owner {
  /** The keys whose values only `current` has read. See building/looks.ts, which updates this. */
  looks: Map<unknown, object> | undefined = undefined;

  private newest: Link | undefined = undefined;
  private length = 0;
  private overflow: Map<unknown, unknown> | undefined = undefined;

  private reliedOn: Set<unknown> | undefined = undefined;
  /** The objects with disposers that this scope was given or has borrowed, and must leave open. */
  private borrowed: unknown[] | undefined = undefined;
  /** The scope whose provided values this one sees. */
  private readonly outer: ScopeStore | undefined;

  constructor(registry: Registry, container: Owner, outer: ScopeStore | undefined) {
    super(registry, container);
    this.outer = outer;
  }

  override get kind(): 'scope' {
    return 'scope';
  }

  /** What this scope or an outer one was given, or else `UNSET`. */
  provided(key: unknown): unknown {
    const own = this.get(key);
    if (own === ABSENT) return UNSET;
    return own === UNSET && this.outer ? this.outer.provided(key) : own;
  }

  /** Like `provided`, but records the answer, so that a later `provide` cannot change it. */
  relyOn(key: unknown, mayBeAbsent: boolean): unknown {
    const own = this.get(key);
    if (own !== UNSET) return own === ABSENT ? UNSET : own;
    const value = this.outer ? this.outer.provided(key) : UNSET;
    if (value === UNSET && !mayBeAbsent) return UNSET;
    this.set(key, value === UNSET ? ABSENT : value);
    (this.reliedOn ??= new Set()).add(key);
    return value;
  }

  /** Whether something has relied on the key's absence, or on an outer scope's value for it. */
  isReliedOn(key: unknown): boolean {
    return this.reliedOn?.has(key) === true;
  }

  /** Stores the scope's own value for a key, replacing any value taken from an outer scope. */
  provide(key: unknown, value: unknown): void {
    this.reliedOn?.delete(key);
    this.set(key, value);
  }

  borrow(value: unknown): void {
    if (closeMethodOf(value)) (this.borrowed ??= []).push(value);
  }

  hasBorrowed(value: unknown): boolean {
    return this.borrowed?.includes(value) === true || this.outer?.hasBorrowed(value) === true;
  }

  get(key: unknown): unknown {
    if (this.overflow?.has(key)) return this.overflow.get(key);
    for (let link = this.newest; link; link = link.next) if (link.key === key) return link.value;
    return UNSET;
  }

  set(key: unknown, value: unknown): void {
    if (++this.length > LONGEST_LIST) (this.overflow ??= new Map()).set(key, value);
    else this.newest = { key, value, next: this.newest };
  }
}
