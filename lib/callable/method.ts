import { noSuchMethod } from '../errors/callables.js';
import { badDefinition } from '../errors/definitions.js';
import { peek } from '../errors/peek.js';
import { isFromArrayMethod, isFromReduce } from './array-methods.js';
import { passingOn } from './callee.js';
import { lineageOf } from './classify.js';
import type { AnyFunction, Fn } from './types.js';

/** The names of an object's methods. */
export type MethodName<T> = { [K in keyof T]-?: T[K] extends AnyFunction ? K : never }[keyof T];

/** A function that calls the method `K` of its first argument with the other arguments. */
export type Message<K extends PropertyKey> = <R extends Record<K, AnyFunction>>(
  receiver: R,
  ...args: Parameters<R[K]>
) => ReturnType<R[K]>;

/** Binds a method to its receiver. The name is checked now, and looked up again at each call. */
export function boundMethod(receiver: unknown, name: PropertyKey): Fn {
  methodOf(receiver, name);
  const current = () => methodOf(receiver, name);
  return passingOn((...args) => current().call(receiver, ...args), current);
}

/**
 * Makes a function that calls the named method on its first argument: `send('sendSms')` is
 * `(user, ...rest) => user.sendSms(...rest)`.
 */
export function send<K extends PropertyKey>(name: K): Message<K>;
export function send(name: PropertyKey): unknown {
  checkMethodName('send()', name);
  return (...all: unknown[]) => {
    const [receiver, ...args] =
      isFromArrayMethod(all) || isFromReduce(all) ? all.slice(0, -2) : all;
    return methodOf(receiver, name).call(receiver, ...args);
  };
}

export function checkMethodName(fnName: string, name: unknown): void {
  if (!['string', 'symbol', 'number'].includes(typeof name)) {
    throw badDefinition(`The name given to ${fnName}`, "a method's name", name);
  }
}

export function methodOf(receiver: unknown, name: PropertyKey): Fn {
  const found = (receiver as Record<PropertyKey, unknown> | null | undefined)?.[name];
  if (typeof found === 'function') return found as Fn;
  throw noSuchMethod(receiver, String(name), peek(() => methodNamesOf(receiver)) ?? []);
}

/** Reads descriptors, so that no getter runs. */
function methodNamesOf(receiver: unknown): string[] {
  return [...lineageOf(receiver)].flatMap((link) =>
    Object.entries(Object.getOwnPropertyDescriptors(link))
      .filter(([, { value }]) => typeof value === 'function')
      .map(([name]) => name),
  );
}
