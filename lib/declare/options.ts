import { holderOf, isObject } from '../callable/classify.js';

export type Options = Readonly<Record<PropertyKey, unknown>>;

/** Rejects values such as an array, a `Map` or a `Date`, which would look like empty options. */
export function isOptions(value: unknown): value is Options {
  return (
    isObject(value) &&
    (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]')
  );
}

/**
 * Reads an option. An inherited property counts only if it is a getter or belongs to the object's
 * class. In particular, nothing is read from `Object.prototype`.
 */
export function optionIn(options: Options | undefined, name: PropertyKey): unknown {
  if (!options) return undefined;
  if (Object.hasOwn(options, name)) return options[name];
  if (!(name in options)) return undefined;
  const holder = holderOf(options, name);
  const isMeant =
    holder &&
    (Object.hasOwn(holder, 'constructor') ||
      'get' in { ...Object.getOwnPropertyDescriptor(holder, name) });
  return isMeant ? options[name] : undefined;
}
