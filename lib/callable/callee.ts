import type { Fn } from './types.js';

// Tracing needs to know whether a promise came from an `async` function. Such a promise is new for
// each call, so no other code holds a reference to it.

export const CALLEE = Symbol('callwire.callee');

export type WithCallee = { [CALLEE]?: () => unknown };

/** Marks `wrapper` as a function that only passes each call on, to whatever `callee()` returns. */
export function passingOn(wrapper: Fn, callee: () => unknown): Fn {
  (wrapper as WithCallee)[CALLEE] = callee;
  return wrapper;
}
