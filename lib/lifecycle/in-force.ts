import type { Need } from '../binding/recipe.js';

export const SUPPLY = Symbol.for('callwire.supply');

/** A scope or a container, as `within` puts it in force. */
export interface InForce {
  /** What a consumer gets for `need`. With `isLookUp`, what the function of a `current` returns. */
  [SUPPLY](need: Need, isLookUp?: boolean): unknown;
}

/** The part of an `AsyncLocalStorage` that is used. */
interface Storage {
  getStore(): InForce | undefined;
  run<T>(store: InForce | undefined, fn: () => T): T;
}

const CONTEXT = Symbol.for('callwire.context');

const shared = globalThis as unknown as Partial<Record<symbol, { storage: Storage | undefined }>>;

/** It is empty until `within` is first called. Every copy of the package shares it. */
export const context = (shared[CONTEXT] ??= { storage: undefined });

export function inForce(): InForce | undefined {
  return context.storage?.getStore();
}

let callsOutside = 0;

/** Builds something that outlives a request. A timer that it starts then keeps no scope alive. */
export function outsideAnyScope<T>(fn: () => T): T {
  const { storage } = context;
  callsOutside++;
  try {
    return storage?.getStore() ? storage.run(undefined, fn) : fn();
  } finally {
    callsOutside--;
  }
}

/** Whether the caller is inside `outsideAnyScope`, and so is building something that lasts. */
export function isBuildingToLast(): boolean {
  return callsOutside > 0;
}
