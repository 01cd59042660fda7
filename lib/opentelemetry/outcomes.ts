import {
  deferred,
  ignoreRejection,
  isAsyncFunction,
  isPlainPromise,
} from '../callable/promises.js';
import { leadOf } from '../callable/lead.js';
import { CALLEE, type WithCallee } from '../callable/callee.js';

// A handler on a promise marks its rejection as handled, so tracing could hide a rejection that
// should crash the process. And V8 finds the `at async` callers of an error only along promises
// that have one handler each. So the promise of an `async` function gets one `then`, whose result
// goes to the caller, and spans listen to a promise of their own. Nobody else holds the first
// promise, so the swap is safe.

/** Maps each promise given to a caller to the promise that spans listen to. */
const outcomes = new WeakMap<object, Promise<unknown>>();

/** What to give the caller of an `async` function, in place of its promise. */
export function follower(result: unknown): unknown {
  if (!isPlainPromise(result) || outcomes.has(result)) return result;
  const outcome = deferred<undefined>();
  ignoreRejection(outcome.promise);
  const following = result.then(
    (value) => {
      outcome.resolve(undefined);
      return value;
    },
    (thrown: unknown) => {
      outcome.reject(thrown);
      throw thrown;
    },
  );
  outcomes.set(following, outcome.promise);
  return following;
}

/**
 * The promise to listen to for a call's outcome. Other thenables give `undefined`, because calling
 * `then` on a lazy query would run it.
 */
export function promiseBehind(result: unknown): Promise<unknown> | undefined {
  return isPlainPromise(result) ? (outcomes.get(result) ?? result) : undefined;
}

/** Whether `fn` is an `async` function, or a wrapper that only forwards to an `async` function. */
export function endsInAsyncFunction(fn: unknown): boolean {
  if (typeof fn !== 'function') return false;
  const lead = leadOf(fn);
  if (lead) return 'standIn' in lead && endsInAsyncFunction(lead.current());
  const callee = (fn as WithCallee)[CALLEE];
  return callee ? endsInAsyncFunction(callee()) : isAsyncFunction(fn);
}
