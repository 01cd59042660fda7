import { assignsCallToThis, hasCallField, hasClassSyntax, isNative } from './source.js';
import type { Callable, Constructor, Fn } from './types.js';

export type CallableKind = 'function' | 'object' | 'class';

/**
 * Says how to call a value. A `'function'` is called directly. An `'object'` is called through its
 * `call` method: this covers modules and classes with a static `call`. A `'class'` is instantiated
 * first, and called through the instance's `call`. Anything else gives `undefined`.
 */
export function classify(value: unknown): CallableKind | undefined {
  if (typeof value !== 'function') return hasCall(value) ? 'object' : undefined;
  if (hasStaticCall(value)) return 'object';
  if (!isObject(value.prototype)) return 'function';
  if (hasCall(value.prototype)) return 'class';
  if (isClass(value)) return classesOf(value).some(hasCallField) ? 'class' : undefined;
  return assignsCallToThis(value) ? 'class' : 'function';
}

/**
 * Whether `value` is one of the kinds of {@link Callable}. It constructs nothing, so a class with
 * an arrow field is recognised by the word `call` being assigned in its source.
 */
export function isCallable(value: unknown): value is Callable {
  return classify(value) !== undefined;
}

const CONVERTERS = /^(?:String|Number|Boolean|Symbol|BigInt|Object|Function|Array)$/;

/**
 * Whether `value` is meant to be called with `new`. `Map` is, but converters like `String` aren't.
 */
export function isConstructor(value: unknown): value is Constructor {
  if (typeof value !== 'function' || !isObject(value.prototype)) return false;
  return isNative(value) ? !CONVERTERS.test(value.name) : isClass(value);
}

/** Whether an object's member is a method and not a class. A mock may be a proxy of a method. */
export function isMethod(member: unknown): member is Fn {
  if (!isConstructor(member)) return typeof member === 'function';
  return isNative(member) && !hasClassShape(member);
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}

/**
 * Whether `value` is a plain object or array, from any realm. `Array.prototype` is itself an array
 * and a subclass's prototype is not, which is how subclasses of `Array` are excluded.
 */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (Array.isArray(value)) return Array.isArray(prototype);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Yields the value and then its prototype chain, without the root (usually `Object.prototype`). */
export function* lineageOf(value: unknown): Generator<object> {
  let link = value;
  while (link !== null && link !== undefined) {
    const parent: unknown = Object.getPrototypeOf(link);
    if (parent !== null || link === value) yield Object(link);
    link = parent;
  }
}

/** The object or the prototype on which a member is defined. */
export function holderOf(object: object, name: PropertyKey): object | undefined {
  return [...lineageOf(object)].find((link) => Object.hasOwn(link, name));
}

/** The value of an own property, without running a getter. */
export function ownValueOf(object: unknown, name: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(object, name)?.value;
}

/** A class and its ancestors. */
export function classesOf(Class: object): object[] {
  return [...lineageOf(Class)].filter((link) => typeof link === 'function');
}

/**
 * The class that `Class` extends. This checks the `prototype` chain too, because the wrapper that
 * `util.deprecate` returns inherits from a function without being its subclass.
 */
export function parentOf(Class: { prototype: unknown }): Constructor | undefined {
  const parent = Object.getPrototypeOf(Class) as { prototype?: unknown } | null;
  const isParent =
    typeof parent === 'function' &&
    !!Class.prototype &&
    Object.getPrototypeOf(Class.prototype) === (parent as typeof Class).prototype;
  return isParent ? (parent as Constructor) : undefined;
}

function hasCall(value: unknown): boolean {
  try {
    return isObject(value) && typeof value.call === 'function';
  } catch {
    // Some proxies, such as a validated config object, throw when an unknown property is read.
    return false;
  }
}

function hasStaticCall(value: { call: unknown }): boolean {
  return value.call !== Function.prototype.call && hasStaticMethod(value, 'call');
}

/**
 * Whether `Class` or an ancestor defines the static method. `Function.prototype` is skipped by its
 * position in the chain, not by identity, because a test runner's sandbox has its own.
 */
export function hasStaticMethod(Class: object, name: PropertyKey): boolean {
  const isWritten = [...lineageOf(Class)].slice(0, -1).some((link) => Object.hasOwn(link, name));
  return isWritten && typeof Reflect.get(Class, name) === 'function';
}

/** Whether `value` is written with `class`, or is a function that was compiled from a class. */
function isClass(value: { prototype: unknown }): boolean {
  // `String`, `Number` and their like have methods too, and are meant to be called.
  return hasClassSyntax(value) || (!isNative(value) && hasClassShape(value));
}

/** Whether a function has methods, a parent or a fixed prototype. */
function hasClassShape(value: { prototype: unknown }): boolean {
  // A generator that was compiled to ES5 has a parent, as a subclass does.
  if (Object.prototype.toString.call(value.prototype) === '[object Generator]') return false;
  return (
    Object.getOwnPropertyNames(value.prototype).some((name) => name !== 'constructor') ||
    parentOf(value) !== undefined ||
    (!Object.getOwnPropertyDescriptor(value, 'prototype')?.writable && !Object.isFrozen(value))
  );
}
