import type { Fn } from './types.js';

/**
 * The `(item, index, array)` that middleware is passing to `next` right now. The middleware may
 * have replaced the item, so it may no longer match `array[index]`.
 */
let replaced: readonly unknown[] | undefined;

/** Whether these are the `(item, index, array)` that `map`, `forEach` and their relatives pass. */
export function isFromArrayMethod(args: readonly unknown[]): boolean {
  if (args.length !== 3) return false;
  const [item, key, collection] = args;
  if (replaced?.every((each, index) => Object.is(each, args[index]))) return true;
  if (collection instanceof Set) return Object.is(item, key) && collection.has(key);
  if (collection instanceof Map) return collection.has(key) && Object.is(collection.get(key), item);
  return isElement(item, key, collection);
}

/** Whether these are the `(total, item, index, array)` of `reduce`, which sets and maps lack. */
export function isFromReduce(args: readonly unknown[]): boolean {
  return args.length === 4 && isElement(args[1], args[2], args[3]);
}

function isElement(item: unknown, index: unknown, list: unknown): boolean {
  const isList = Array.isArray(list) || ArrayBuffer.isView(list);
  return isList && typeof index === 'number' && Object.is(Reflect.get(list, index), item);
}

/**
 * Wraps `next` for middleware that was called by `map` or a similar method, so that
 * `isFromArrayMethod` still recognises the call if the middleware replaces the item.
 */
export function keepingArrayMethod(next: Fn, [, key, collection]: readonly unknown[]): Fn {
  return (...args) => {
    const outer = replaced;
    if (args.length === 3 && args[1] === key && args[2] === collection) replaced = args;
    try {
      return next(...args);
    } finally {
      replaced = outer;
    }
  };
}
