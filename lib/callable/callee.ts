import { leadOf } from './lead.js';
import { isAsyncFunction } from './promises.js';
import type { Fn } from './types.js';

// Tracing needs to know whether a promise came from an `async` function. Such a promise is new for
// each call, so no other code holds a reference to it.

const CALLEE = Symbol('callwire.callee');

type Marked = { [CALLEE]?: () => unknown };

/** Records that `wrapper` only forwards each call. `callee()` returns the function it calls. */
export function passingOn(wrapper: Fn, callee: () => unknown): Fn {
  (wrapper as Marked)[CALLEE] = callee;
  return wrapper;
}

/** Whether `fn` is an `async` function, or a wrapper that only forwards to an `async` function. */
export function endsInAsyncFunction(fn: unknown): boolean {
  if (typeof fn !== 'function') return false;
  const lead = leadOf(fn);
  if (lead) return 'standIn' in lead && endsInAsyncFunction(lead.current());
  const callee = (fn as Marked)[CALLEE];
  return callee ? endsInAsyncFunction(callee()) : isAsyncFunction(fn);
}
