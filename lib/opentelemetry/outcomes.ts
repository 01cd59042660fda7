import { isAsyncFunction, isPlainPromise } from '../callable/promises.js';
import { leadOf } from '../callable/lead.js';
import { CALLEE, type Marked } from '../callable/callee.js';

// Attaching a handler to a promise marks its rejection as handled, so tracing could hide an
// unhandled rejection that should crash the process. To avoid that, the span listens to the promise
// of an `async` function, and the caller gets a second promise that follows it. The swap is safe
// because nobody else holds the first promise.

/** Maps each promise given to a caller to the original promise, which the span listens to. */
const originals = new WeakMap<object, Promise<unknown>>();

/** What to give the caller of an `async` function, in place of its promise. */
export function follower(result: unknown): unknown {
  if (!isPlainPromise(result) || originals.has(result)) return result;
  const following = result.then();
  originals.set(following, result);
  return following;
}

/**
 * The promise to listen to for a call's outcome. Other thenables give `undefined`, because calling
 * `then` on a lazy query would run it.
 */
export function promiseBehind(result: unknown): Promise<unknown> | undefined {
  return isPlainPromise(result) ? (originals.get(result) ?? result) : undefined;
}

/** Whether `fn` is an `async` function, or a wrapper that only forwards to an `async` function. */
export function endsInAsyncFunction(fn: unknown): boolean {
  if (typeof fn !== 'function') return false;
  const lead = leadOf(fn);
  if (lead) return 'standIn' in lead && endsInAsyncFunction(lead.current());
  const callee = (fn as Marked)[CALLEE];
  return callee ? endsInAsyncFunction(callee()) : isAsyncFunction(fn);
}
