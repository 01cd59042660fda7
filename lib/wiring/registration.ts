// The checks of `register` and `registerAll`. They change nothing, so a rejected call leaves the
// registry untouched.
import { classify, isObject, isPlain } from '../callable/classify.js';
import { warnOnce } from '../callable/host.js';
import type { Constructor } from '../callable/types.js';
import { canBeConstructed, classRecipe } from '../definitions/construct.js';
import { isClassKey, isGroup, isMethodOfKey, type ObjectKey } from '../definitions/keys.js';
import { asNeed } from '../definitions/needs.js';
import { isRegistrable, recipeFor } from '../definitions/providers.js';
import { declarationOf, type Recipe } from '../definitions/recipe.js';
import { readName } from '../definitions/settings.js';
import { NamedKey } from '../definitions/tokens.js';
import { badArgument } from '../errors/definitions.js';
import {
  alreadyResolved,
  groupWithProvider,
  ignoredList,
  noDefault,
  registeredTwice,
  thirdArgument,
} from '../errors/wiring.js';
import { annotationsOf } from '../inversify/annotations.js';
import { Binding, defaultBinding, targetFor, type BindingTarget } from './binding.js';
import { keyIn } from './changes.js';
import type { Registry } from './registry.js';

/** A registration that has passed its checks. Without a binding, it only makes the key known. */
export interface Registration {
  readonly key: ObjectKey;
  readonly binding: Binding | undefined;
}

/** `providers` is empty when the user passed none, which differs from passing `undefined`. */
export function checkRegistration(
  registry: Registry,
  written: unknown,
  providers: readonly unknown[],
): Registration {
  const isNewName = typeof written === 'string' && registry.identify(written) === written;
  const key = keyIn(
    registry,
    isNewName ? new NamedKey('token', readName('a registration', written), undefined) : written,
  );
  const target = targetFor(key);

  if (isGroup(key)) {
    if (providers.length > 0) throw groupWithProvider(target.name);
    return { key, binding: undefined };
  }
  const listed = providers.length > 1 ? listedRecipe(target, providers) : undefined;
  if (providers.length === 0 && isMethodOfKey(key)) return { key, binding: undefined };
  if (registry.entryOf(key).registered) throw registeredTwice(target.name);
  if (providers.length === 0 && !isClassKey(key)) {
    if (!defaultBinding(key)) throw noDefault(target.name);
    return { key, binding: undefined };
  }
  if (registry.isReliedOn(key)) throw alreadyResolved(target.name, 'Register');
  const recipe = listed ?? recipeFor(key, providers.length > 0 ? providers[0] : key);
  return { key, binding: new Binding(target, recipe, 'registered', registry.level) };
}

/**
 * The recipe of `register(key, Class, [keys])`. Other containers take options as a third argument,
 * so those are refused. For a callable or a value, anything else there is ignored, because
 * `forEach` passes more than was asked for.
 */
function listedRecipe(
  { name, form }: BindingTarget,
  [Class, third, fourth]: readonly unknown[],
): Recipe | undefined {
  const isForObject = form === 'object' || form === 'instance';
  if (Array.isArray(third) && typeof Class === 'function') {
    const hasKeys = third.some((key) => typeof key !== 'string' && asNeed('', key));
    const isForCallable = form === 'callable' && classify(Class) === 'class';
    const takesList =
      isForObject || (isForCallable && (hasKeys || lacksArguments(Class as Constructor, name)));
    if (takesList && canBeConstructed(Class)) {
      if (fourth !== undefined) throw thirdArgument(name);
      return classRecipe(Class, { args: third }, [name]);
    }
    if (hasKeys && !isForObject) warnOnce(Class, ignoredList(name));
  }
  const isOptions = isObject(third) && ('lifetime' in third || 'dispose' in third);
  if (isOptions || isForObject) throw thirdArgument(name);
  return undefined;
}

/** Whether `Class` would be refused as a provider, if it came with no list. */
function lacksArguments(Class: Constructor, name: string): boolean {
  return Class.length > 0 && !declarationOf(Class) && !annotationsOf(Class, [name]);
}

/**
 * The names and providers in the argument of `registerAll`. A module also exports constants and
 * tokens, so those are skipped. In a plain record, no entry is skipped.
 */
export function entriesToRegister(record: unknown): [string, unknown][] {
  if (!isObject(record) || Array.isArray(record) || !isPlain(record)) {
    const expected = 'a record of callables or a module, awaited if it is a promise';
    throw badArgument('The argument of registerAll()', expected, record);
  }
  const entries = Object.entries(record);
  if (!isModule(record)) return entries;
  // Newer Nodes repeat the default export of CommonJS under this name.
  return entries.filter(([name, value]) => name !== 'module.exports' && isRegistrable(value));
}

/**
 * Whether this is an ES module namespace, or a compiler's imitation of one. An imitation has
 * `__esModule` set, or has only getters.
 */
function isModule(record: Record<PropertyKey, unknown>): boolean {
  return (
    record[Symbol.toStringTag] === 'Module' ||
    record.__esModule === true ||
    Object.values(Object.getOwnPropertyDescriptors(record)).every((each) => 'get' in each)
  );
}
