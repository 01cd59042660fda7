import { leadOf } from './lead.js';
import { isAsyncFunction } from './promises.js';
import type { Fn } from './types.js';

// Tracing must know whether a promise came from an `async` function, because then nobody else holds it.

const CALLEE = Symbol('callwire.callee');

type Marked = { [CALLEE]?: () => unknown };

/** Marks one of our own functions, which returns whatever the function from `callee()` returns. */
export function passingOn(wrapper: Fn, callee: () => unknown): Fn {
  (wrapper as Marked)[CALLEE] = callee;
  return wrapper;
}

/** Whether `fn` is an `async` function, or only passes each call on to one. */
export function endsInAsyncFunction(fn: unknown): boolean {
  if (typeof fn !== 'function') return false;
  const lead = leadOf(fn);
  if (lead) return 'standIn' in lead && endsInAsyncFunction(lead.current());
  const callee = (fn as Marked)[CALLEE];
  return callee ? endsInAsyncFunction(callee()) : isAsyncFunction(fn);
}
