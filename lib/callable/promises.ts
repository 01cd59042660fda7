import { lineageOf } from './classify.js';
import { isNative } from './source.js';

/** A real promise, from this realm or another. A query builder that merely has `then` is not. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && hasPromiseTag(value);
}

function hasPromiseTag(value: object): boolean {
  try {
    return Object.prototype.toString.call(value) === '[object Promise]';
  } catch {
    // This reads `Symbol.toStringTag`, which a strict proxy may refuse.
    return false;
  }
}

/**
 * Whether `value` is a promise with the built-in `then`, so that attaching a handler has no side
 * effects. A postgres.js query, for example, extends `Promise` with a `then` that runs the query.
 */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  if (!isPromise(value)) return false;
  // In any realm, `Promise.prototype` is the last prototype before `Object.prototype`.
  const builtIn = [...lineageOf(value)].slice(1).at(-1) as Promise<unknown> | undefined;
  return (
    value.then === builtIn?.then &&
    (value instanceof Promise || isNative(Reflect.get(value, 'then')))
  );
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  try {
    return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
  } catch {
    // Some proxies throw when an unknown property is read.
    return false;
  }
}

/** Whether a function is declared `async`, which can be told without running it. */
export function isAsyncFunction(value: unknown): boolean {
  return (
    (value as { [Symbol.toStringTag]?: unknown } | undefined)?.[Symbol.toStringTag] ===
    'AsyncFunction'
  );
}

/** A handler for a rejection that somebody else reports. */
export function ignore(): void {
  // Nothing to do.
}

/** Keeps a promise that is being dropped from becoming an unhandled rejection. */
export function ignoreRejection(value: unknown): void {
  if (isPlainPromise(value)) value.then(undefined, ignore);
}

/** A promise with its `resolve` and `reject`. Node 20 has no `Promise.withResolvers`. */
export interface Deferred<T> {
  promise: Promise<T>;
  resolve: (value: T | PromiseLike<T>) => void;
  reject: (reason: unknown) => void;
}

export function deferred<T>(): Deferred<T> {
  const handles = {} as Deferred<T>;
  handles.promise = new Promise((resolve, reject) => Object.assign(handles, { resolve, reject }));
  return handles;
}
