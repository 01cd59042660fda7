import { isObject, lineageOf } from '../callable/classify.js';

export type Options = Readonly<Record<PropertyKey, unknown>>;

/** Not an array, a `Map` or a `Date`, any of which would pass for having no options. */
export function isOptions(value: unknown): value is Options {
  return (
    isObject(value) &&
    (value.constructor === Object || Object.prototype.toString.call(value) === '[object Object]')
  );
}

/** An own property, or a member of the object's class. Nothing else arrives by way of a prototype. */
export function optionIn(options: Options | undefined, name: PropertyKey): unknown {
  if (!options) return undefined;
  if (Object.hasOwn(options, name)) return options[name];
  if (!(name in options)) return undefined;
  const holder = [...lineageOf(options)].find((link) => Object.hasOwn(link, name));
  const isMeant =
    holder &&
    (Object.hasOwn(holder, 'constructor') ||
      'get' in { ...Object.getOwnPropertyDescriptor(holder, name) });
  return isMeant ? options[name] : undefined;
}
