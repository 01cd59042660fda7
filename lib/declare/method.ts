import { isClassKey, isToken, nameOfKey, type ObjectKey } from '../definitions/keys.js';
import { needOf, type Inputs } from '../definitions/recipe.js';
import type { AnyToken, ClassKey, Resolved } from '../definitions/types.js';
import { passingOn } from '../callable/callee.js';
import { hasStaticMethod } from '../callable/classify.js';
import type { Capture, Fits, OnlyFor, OtherOverload } from '../callable/messages.js';
import { boundMethod, checkMethodName, methodOf, type MethodName } from '../callable/method.js';
import type { AnyFunction, Fn } from '../callable/types.js';
import { checkHasMethod } from '../lifecycle/method-check.js';
import { declaredFunction } from './injected.js';
import type { Injected } from './types.js';

/** Leaves a name that a token or a class doesn't have itself to the overload for keys. */
type UnlessOfKey<T, Name> =
  Fits<Name, keyof T> extends true ? [] : T extends AnyToken | ClassKey ? OtherOverload : [];

/**
 * Binds a method to its receiver. Static and inherited methods work too. The name is checked now,
 * and looked up again at each call.
 *
 * @example
 * app.register(Handler, method(PlanetExpress, 'deliver'));
 */
export function method<T, K extends MethodName<T>, Passed = never>(
  receiver: T,
  name: K | Capture<Passed>,
  ..._: UnlessOfKey<T, Passed>
): OmitThisParameter<T[K]>;
/**
 * A method of whatever a token or a class key resolves to. Use it as a need or as a provider.
 *
 * @example
 * app.register('listUsers', method(UserController, 'list'));
 */
export function method<
  K extends AnyToken | ClassKey,
  Name extends MethodName<Resolved<K>>,
  Passed = never,
>(
  key: K | Capture<Passed>,
  name: Name,
  ..._: OnlyFor<Passed, AnyToken | ClassKey>
): Injected<OmitThisParameter<Resolved<K>[Name]>, K>;
/** A method of a receiver whose type is generic, such as `this`. */
export function method<K extends PropertyKey, T extends Record<K, AnyFunction>, Passed = never>(
  receiver: T | Capture<Passed>,
  name: K,
  ..._: OnlyFor<Passed, Record<K, AnyFunction>>
): T[K];
export function method(receiver: unknown, name: PropertyKey): Fn {
  checkMethodName('method()', name);
  const isOfKey = isToken(receiver) || (isClassKey(receiver) && !hasStaticMethod(receiver, name));
  if (!isOfKey) return boundMethod(receiver, name);

  const methods = methodsOfKeys.get(receiver) ?? new Map<PropertyKey, Fn>();
  const found = methods.get(name) ?? methodOfKey(receiver, name);
  methodsOfKeys.set(receiver, methods.set(name, found));
  return found;
}

/** A cache that makes every `method(Users, 'list')` the same key, so one fake replaces them all. */
const methodsOfKeys = new WeakMap<ObjectKey, Map<PropertyKey, Fn>>();

function methodOfKey(key: ObjectKey, name: PropertyKey): Fn {
  const link = (inputs: () => Inputs): Fn => {
    let lastCalled: Fn | undefined;
    const call: Fn = (...args) => {
      const [receiver] = inputs();
      return (lastCalled = methodOf(receiver, name)).call(receiver, ...args);
    };
    return passingOn(call, () => lastCalled);
  };
  const check = ([receiver]: Inputs) => {
    checkHasMethod(receiver, name);
  };
  const needs = [needOf('this', key)];
  return declaredFunction({
    kind: 'method',
    name: `${nameOfKey(key)}.${String(name)}`,
    needs,
    link,
    check,
  });
}
