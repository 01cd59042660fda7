import {
  classify,
  isCallable,
  isConstructor,
  isObject,
  isPlain,
  ownValueOf,
} from '../callable/classify.js';
import { isPromise } from '../callable/promises.js';
import { functionFor } from '../callable/to-function.js';
import type { Constructor, Fn } from '../callable/types.js';
import { hiddenNeeds, notCallable } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { unfitProvider } from '../errors/definitions.js';
import { notAnObject } from '../errors/objects.js';
import { peek } from '../errors/peek.js';
import { classRecipe } from './construct.js';
import {
  formOf,
  FORWARDS_TO,
  isProvision,
  isToken,
  nameOfKey,
  provisionOf,
  qualifiedNeedOf,
  type ObjectKey,
} from './keys.js';
import { asNeed } from './needs.js';
import { declarationOf, type Inputs, type Need, type Recipe } from './recipe.js';

const NO_NEEDS: readonly Need[] = [];

/** Converts a provider to a recipe. The kind of key decides how the provider is interpreted. */
export function recipeFor(key: ObjectKey, provider: unknown): Recipe {
  const form = formOf(key);
  if (form === 'value') return valueRecipe(provider);
  if (form === 'callable') return callableRecipe(provider, nameOfKey(key));
  const isArgs = form === 'instance' && peek(() => isListOfArguments(provider));
  return isArgs
    ? classRecipe(key as Constructor, { args: provider }, [nameOfKey(key)])
    : objectRecipe(provider, nameOfKey(key));
}

/** The recipe for a provider of a callable. `name` says whose provider it is. */
export function callableRecipe(provider: unknown, name: string): Recipe {
  const provision = provisionOf(provider);
  if (provision) return provision;

  const target = aliasTarget(provider, ['injected', 'method', 'methodObject']);
  if (target?.optional) throw unfitProvider(name, 'optional()');
  if (target) return callableAlias(target, name);

  const kind = classify(provider);
  if (kind === undefined) throw notCallable(provider, [name]);
  if (kind === 'class') return classRecipe(provider as Constructor, {}, [name]);
  const fn = functionFor(provider, [name]);
  return { kind: 'function', needs: NO_NEEDS, link: () => fn, given: provider };
}

/** Whether a module's export is one to register: a callable, or a way to make one. */
export function isRegistrable(exported: unknown): boolean {
  return isCallable(exported) || isProvision(exported);
}

/** The recipe for a provider of a value. A class is a value here, even a method object. */
export function valueRecipe(provider: unknown): Recipe {
  const provision = provisionOf(provider);
  if (provision) return provision;
  const target = aliasTarget(provider, ['injected', 'method']);
  return target ? valueAlias(target) : givenValue(provider);
}

/** The recipe for a provider of an object. A class is constructed here. */
export function objectRecipe(provider: unknown, name: string): Recipe {
  const provision = provisionOf(provider);
  if (provision) return provision;
  const target = aliasTarget(provider, []);
  if (target?.optional) throw unfitProvider(name, 'optional()');
  if (target) return valueAlias(target);
  if (isConstructor(provider)) return classRecipe(provider, {}, [name]);
  return givenValue(checkObject(provider, [name]));
}

/**
 * The recipe for a member of a `valueGroup`. A plain class is constructed, a method object resolves
 * to its function, and anything else is read as by `valueRecipe`.
 */
export function memberRecipe(provider: unknown, name: string): Recipe {
  const target = aliasTarget(provider, ['methodObject']);
  if (target) return valueAlias(target);
  return isConstructor(provider) ? classRecipe(provider, {}, [name]) : valueRecipe(provider);
}

/** Throws unless `value` can provide an `objectToken` or a class key: any object but a promise. */
export function checkObject(value: unknown, path: Path): object {
  if (isObject(value) && !isPromise(value)) return value;
  throw notAnObject(value, path);
}

/**
 * For a class key, an array lists the constructor's arguments. A record such as `{ db: Db }` counts
 * too, so that the user gets the error that asks for an array.
 */
function isListOfArguments(provider: unknown): boolean {
  if (!isObject(provider) || !isPlain(provider)) return false;
  if (Array.isArray(provider)) return true;
  const members = Object.values(Object.getOwnPropertyDescriptors(provider));
  return members.length > 0 && members.every(({ value }) => isToken(value));
}

function givenValue(value: unknown): Recipe {
  return { kind: 'value', needs: NO_NEEDS, link: () => value, given: value };
}

export function valueAlias(target: Need): Recipe {
  return { kind: 'alias', needs: [target], link: (inputs) => inputs()[0] };
}

function callableAlias(target: Need, name: string): Recipe {
  // The target may be a value token, whose callable is not a plain function yet.
  const link = (inputs: () => Inputs): Fn => {
    let held: unknown;
    let fn: Fn | undefined;
    return (...args) => {
      const [input] = inputs();
      if (!fn || input !== held) {
        fn = functionOfBuilt(input, [name]);
        held = input;
      }
      return fn(...args);
    };
  };
  return { kind: 'alias', needs: [target], link };
}

function aliasTarget(provider: unknown, declaredKinds: string[]): Need | undefined {
  const isAlias =
    isToken(provider) ||
    qualifiedNeedOf(provider) !== undefined ||
    declaredKinds.includes(declarationOf(provider)?.kind ?? '');
  return isAlias ? asNeed('', provider) : undefined;
}

/**
 * Converts a callable that was produced during a build, too late to be part of the graph. Throws if
 * the callable has collaborators, because they would silently get their defaults instead of this
 * container's providers.
 */
export function functionOfBuilt(callable: unknown, path: Path): Fn {
  if (hasCollaborators(callable)) throw hiddenNeeds(path);
  return functionFor(callable, path);
}

/**
 * A recorder lists the method object that it records as a need. That doesn't count as a
 * collaborator, so for a recorder this checks the method object instead.
 */
function hasCollaborators(callable: unknown): boolean {
  const needs = declarationOf(callable)?.needs ?? [];
  if (needs.length === 0) return false;
  const recorded = ownValueOf(callable, FORWARDS_TO);
  return recorded === undefined || hasCollaborators(recorded);
}
