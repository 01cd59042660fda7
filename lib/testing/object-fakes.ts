import {
  formOf,
  FORWARDS_TO,
  isClassKey,
  isProvision,
  isToken,
  nameOfKey,
  RECIPE,
  type ObjectKey,
} from '../definitions/keys.js';
import { checkObject } from '../definitions/providers.js';
import {
  FROM_NEEDS,
  declarationOf,
  needOf,
  type BuildRecipe,
  type Inputs,
  type Need,
} from '../definitions/recipe.js';
import type { Provision, Resolvable } from '../definitions/types.js';
import { classify, isMethod, isObject, isPlain } from '../callable/classify.js';
import { SANDBOX_DISPOSERS } from '../callable/symbols.js';
import { functionFor } from '../callable/to-function.js';
import type { AnyFunction, Callable } from '../callable/types.js';
import { badDefinition } from '../errors/definitions.js';
import { fakeOfCallable, notAFake, stubbedMember } from './errors.js';
import { overlay } from './overlay.js';

/** Some members of a `T`. The fake of a method may be any callable. */
export type Members<T> = {
  readonly [K in keyof T]?:
    | T[K]
    | (NonNullable<T[K]> extends infer F extends AnyFunction ? Callable<F> | Resolvable<F> : never);
} & ThisType<T>;

/**
 * A fake that has these members, and takes all others from the key's previous provider. Calls that
 * the real object makes on its own `this` don't reach the fake.
 *
 * @example
 * using _ = app.override(Users, partial({ find: () => ada }));
 */
export function partial<T>(members: NoInfer<Members<T>>): Provision<T>;
export function partial(members: unknown): object {
  const written = readMembers('partial()', members);
  return fakeFor('partial', written, (key) => ({
    needs: [needOf('', key), ...written.needs],
    onlyWatches: Reflect.ownKeys(written.members).length === 0,
    build(inner, ...inputs) {
      const real = checkHasMembers(inner, key);
      return overlay(
        written.link(inputs, (name) => isMethod(Reflect.get(real, name))),
        real,
      );
    },
  }));
}

/**
 * A fake with these members alone. Any other method throws `FORBIDDEN_CALL`, and the real object is
 * never built.
 *
 * @example
 * app.with(Users, stub({ find: () => ada }));
 */
export function stub<T>(members?: NoInfer<Members<T>>): Provision<T>;
export function stub(members: unknown = {}): object {
  const written = readMembers('stub()', members);
  return fakeFor('stub', written, (key) => ({
    needs: written.needs,
    build: (...inputs) =>
      overlay(
        written.link(inputs, () => true),
        forbiddenObject(key),
      ),
  }));
}

/** A provider that is told its key by `override` or `with`. What it makes is never closed. */
function fakeFor(
  kind: 'partial' | 'stub',
  { members }: { members?: object },
  recipeFor: (key: ObjectKey) => Pick<BuildRecipe, 'needs' | 'build' | 'onlyWatches'>,
): object {
  const makeRecipe = (key: ObjectKey | undefined): BuildRecipe => {
    if (!key) throw notAFake(`${kind}()`);
    if (formOf(key) === 'callable') throw fakeOfCallable(`${kind}()`, nameOfKey(key));
    return { kind, lifetime: FROM_NEEDS, async: false, dispose: false, ...recipeFor(key) };
  };
  return { [RECIPE]: makeRecipe, [FORWARDS_TO]: members };
}

/** A `valueToken` may hold a function with members, such as an axios instance. */
export function checkHasMembers(inner: unknown, key: ObjectKey): object {
  return typeof inner === 'function' ? inner : checkObject(inner, [nameOfKey(key)]);
}

function readMembers(fnName: string, members: unknown) {
  if (!isObject(members) || Array.isArray(members) || !isPlain(members) || isProvision(members)) {
    throw badDefinition(`The argument of ${fnName}`, 'an object literal of members', members);
  }
  const descriptors = Reflect.ownKeys(members).map((name) => {
    const descriptor = { ...Object.getOwnPropertyDescriptor(members, name), configurable: true };
    return { name, descriptor, value: descriptor.value as unknown };
  });
  // A member with collaborators must get them from the container.
  const keys = descriptors.filter(({ value }) => isToken(value) || declarationOf(value));
  const needs: Need[] = keys.map(({ name, value }) => needOf(String(name), value as ObjectKey));

  function link(inputs: Inputs, hasMethod: (name: PropertyKey) => boolean): object {
    const top = {};
    for (const member of descriptors) {
      const { name, descriptor, value } = member;
      const kind = classify(value);
      const isCallable = kind !== undefined && kind !== 'function' && hasMethod(name);
      const linked = keys.includes(member)
        ? inputs[keys.indexOf(member)]
        : isCallable
          ? functionFor(value, [String(name)])
          : value;
      Object.defineProperty(
        top,
        name,
        'value' in descriptor ? { ...descriptor, value: linked } : descriptor,
      );
    }
    return top;
  }
  return { members, needs, link };
}

/** What `await`, `JSON.stringify` and test runners look for on any object that they meet. */
const PROBES: readonly PropertyKey[] = [
  'then',
  'toJSON',
  'asymmetricMatch',
  '$$typeof',
  'nodeType',
  ...SANDBOX_DISPOSERS,
];

/** Types are gone at run time, so any member that is asked for is taken for a method. */
function forbiddenObject(key: ObjectKey): object {
  const blank = Object.create(
    isClassKey(key) ? (key.prototype as object) : Object.prototype,
  ) as object;
  return new Proxy(blank, {
    get(_, name) {
      if (name in Object.prototype || Object.hasOwn(blank, name)) {
        return Reflect.get(blank, name) as unknown;
      }
      if (typeof name === 'symbol' || PROBES.includes(name)) return undefined;
      return () => {
        throw stubbedMember(nameOfKey(key), name);
      };
    },
  });
}
