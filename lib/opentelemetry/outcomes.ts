import { isPlainPromise } from '../callable/promises.js';

// A handler on a promise marks its rejection as handled, so a process that should crash would exit
// with 0. Nobody else holds the promise of an `async` function. So the caller gets a second promise
// that follows it, and spans listen to the first.

/** For each promise that callers were given: the one to listen to. */
const originals = new WeakMap<object, Promise<unknown>>();

/** What to give the caller of an `async` function, in place of its promise. */
export function follower(result: unknown): unknown {
  if (!isPlainPromise(result) || originals.has(result)) return result;
  const following = result.then();
  originals.set(following, result);
  return following;
}

/** The promise to listen to for a call's outcome. A lazy query has none, since listening would run it. */
export function promiseBehind(result: unknown): Promise<unknown> | undefined {
  return isPlainPromise(result) ? (originals.get(result) ?? result) : undefined;
}
