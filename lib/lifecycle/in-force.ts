import type { Need } from '../definitions/recipe.js';
import { substitutions, type Storage } from './substitutions.js';

export const SUPPLY = Symbol.for('callwire.supply');

/** A scope or a container, as `within` puts it in force. */
export interface InForce {
  /** What a consumer gets for `need`. With `isLookUp`, what the function of a `current` returns. */
  [SUPPLY](need: Need, isLookUp?: boolean): unknown;
}

const CONTEXT = Symbol.for('callwire.context');

const shared = globalThis as unknown as Partial<
  Record<symbol, { storage: Storage<InForce> | undefined }>
>;

/** It is empty until `within` is first called. Every copy of the package shares it. */
export const context = (shared[CONTEXT] ??= { storage: undefined });

export function inForce(): InForce | undefined {
  return context.storage?.getStore();
}

let callsOutside = 0;

/**
 * Builds something that outlives a request, with no scope and no substitution in force. A timer that
 * it starts then belongs to neither.
 */
export function outsideAnyScope<T>(fn: () => T): T {
  callsOutside++;
  try {
    return outside(context.storage, () => outside(substitutions.storage, fn));
  } finally {
    callsOutside--;
  }
}

/** Whether the caller is inside `outsideAnyScope`, and so is building something that lasts. */
export function isBuildingToLast(): boolean {
  return callsOutside > 0;
}

function outside<Store, T>(storage: Storage<Store> | undefined, fn: () => T): T {
  return storage?.getStore() ? storage.run(undefined, fn) : fn();
}
