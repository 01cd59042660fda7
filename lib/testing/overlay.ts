import { behind, markLead } from '../callable/lead.js';
import { dummyTarget } from '../stand-ins/dummy-target.js';
import { standInAround } from '../stand-ins/stand-in.js';
import { INSPECT } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

/**
 * An object with the members of `top`, and all other members from `rest`. The methods of `rest`
 * still run with `rest` as `this`.
 */
export function overlay(top: object, rest: object): object {
  const beneath = standInAround(rest);
  const isOnTop = (name?: PropertyKey) => name !== undefined && Object.hasOwn(top, name);
  const holderOf = (name: PropertyKey) => (isOnTop(name) ? top : beneath);
  const inspect = (_depth: number, options: object, format: Fn) =>
    toInspect(top, rest, (value) => format(value, options));

  const object: object = new Proxy(dummyTarget(typeof rest === 'function', inspect as Fn), {
    apply: (_, receiver, args) => Reflect.apply(beneath as Fn, receiver, args),
    construct: (_, args, Class) =>
      Reflect.construct(beneath as Fn, args, Class === object ? (beneath as Fn) : Class) as object,
    get: (_, name, receiver) => Reflect.get(holderOf(name), name, receiver) as unknown,
    set: (_, name, value, receiver) =>
      Reflect.set(holderOf(name), name, value, receiver === object ? holderOf(name) : receiver),
    has: (_, name) => name in holderOf(name),
    defineProperty: (_, name, descriptor) =>
      descriptor.configurable !== false && Reflect.defineProperty(holderOf(name), name, descriptor),
    deleteProperty: (_, name) => Reflect.deleteProperty(holderOf(name), name),
    ownKeys: () => [...new Set([...Reflect.ownKeys(beneath), ...Reflect.ownKeys(top)])],
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(holderOf(name), name),
    getPrototypeOf: () => Reflect.getPrototypeOf(beneath),
    setPrototypeOf: (_, prototype) => Reflect.setPrototypeOf(beneath, prototype),
    preventExtensions: () => false,
  });
  return markLead(object, {
    current: (name) => (isOnTop(name) ? top : rest),
    hasMembers: Reflect.ownKeys(top).length > 0,
  });
}

/**
 * What `util.inspect` shows: one object with the members of both. If the real object has its own
 * format, the two are shown side by side.
 */
function toInspect(top: object, rest: object, format: (value: unknown) => unknown): unknown {
  try {
    const real = behind(rest) as object;
    if (!(INSPECT in real) && Object.prototype.toString.call(real) === '[object Object]') {
      const members = {
        ...Object.getOwnPropertyDescriptors(rest),
        ...Object.getOwnPropertyDescriptors(top),
      };
      return Object.create(Object.getPrototypeOf(real) as object | null, members);
    }
  } catch {
    // The container is disposed. Showing `rest` below will say so.
  }
  return `${String(format(rest))} with ${String(format(top))}`;
}
