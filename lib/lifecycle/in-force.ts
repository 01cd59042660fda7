import type { Need } from '../definitions/recipe.js';
import { substitutions, type Storage } from './substitutions.js';

export const SUPPLY = Symbol.for('callwire.supply');

/** A scope or a container, as `within` puts it in force. */
export interface InForce {
  /** The value to inject for `need`. `isLookUp` is true for a call of a `current` function. */
  [SUPPLY](need: Need, isLookUp?: boolean): unknown;
}

const CONTEXT = Symbol.for('callwire.context');

const shared = globalThis as unknown as Partial<
  Record<symbol, { storage: Storage<InForce> | undefined }>
>;

/**
 * The async context of `within`, shared by every installation of the package. `storage` is
 * `undefined` until `within` is first called.
 */
export const context = (shared[CONTEXT] ??= { storage: undefined });

export function inForce(): InForce | undefined {
  return context.storage?.getStore();
}

let callsOutside = 0;

/**
 * Runs `fn` with no scope and no substitution in force. Use it to build something that outlives a
 * request, so that a timer started by the factory doesn't inherit the request's context.
 */
export function outsideAnyScope<T>(fn: () => T): T {
  callsOutside++;
  try {
    return outside(context.storage, () => outsideAnySubstitution(fn));
  } finally {
    callsOutside--;
  }
}

/** Whether the caller is in `outsideAnyScope`, building something that outlives a request. */
export function isBuildingToLast(): boolean {
  return callsOutside > 0;
}

/** Singletons are built outside any substitution, and this closes them outside too. */
export function outsideAnySubstitution<T>(fn: () => T): T {
  return outside(substitutions.storage, fn);
}

function outside<Store, T>(storage: Storage<Store> | undefined, fn: () => T): T {
  return storage?.getStore() ? storage.run(undefined, fn) : fn();
}
