import { formOf, nameOfKey, RECIPE } from '../definitions/keys.js';
import { FROM_NEEDS, needOf, type BuildRecipe, type Inputs } from '../definitions/recipe.js';
import type { Resolved, ValueKey } from '../definitions/types.js';
import type { MethodName } from '../callable/method.js';
import { standInAround } from '../stand-ins/stand-in.js';
import type { Tip } from '../callable/messages.js';
import type { AnyFunction, Fn } from '../callable/types.js';
import type { Container, Override } from '../container/api.js';
import type { CallableKeyIn, FunctionFor, Spelt } from '../container/signatures.js';
import { internalsOf } from '../container/container.js';
import { badDefinition } from '../errors/definitions.js';
import { checkHasMethod } from '../lifecycle/method-check.js';
import { fakeOfCallable } from './errors.js';
import { keyIn } from '../wiring/changes.js';
import { recording } from './fakes.js';
import { checkHasMembers } from './object-fakes.js';

/** An override that only watches. */
export interface Spy<Call> extends Override {
  /** Each call so far, oldest first. A call that threw is there too. */
  readonly calls: Call[];
}

type ArgumentsOf<F> = F extends AnyFunction ? Parameters<F> : never;

/** A call of any method of `T`: its name, and then its arguments. */
type MethodCall<T> = {
  [K in MethodName<T>]: [method: K, ...args: ArgumentsOf<T[K]>];
}[MethodName<T>];

/**
 * Records the calls of a callable, or of an object's methods, and passes each call on to the key's
 * previous provider.
 *
 * @example
 * using sent = spy(app, Mailer, 'send');
 * app.call('signUp', 'ada');
 * assert.deepEqual(sent.calls, [['Welcome, ada']]);
 */
export function spy<Names, AllNamesKnown, K extends CallableKeyIn<keyof Names> | ValueKey>(
  container: Container<Names, unknown, never, AllNamesKnown>,
  key: Spelt<K, Names, AllNamesKnown>,
): Spy<K extends ValueKey ? MethodCall<Resolved<K>> : Parameters<FunctionFor<K, Names>>>;
export function spy<K extends ValueKey, Name extends MethodName<Resolved<K>> & string>(
  container: Container,
  key: K | Tip<'For a callable, use spy(app, key)'>,
  method: Name,
): Spy<ArgumentsOf<Resolved<K>[Name]>>;
export function spy(container: Container, written: unknown, ...method: string[]): unknown {
  const key = keyIn(internalsOf(container, 'spy()').registry, written);
  const calls: Inputs[] = [];
  const [name] = method;
  if (method.length > 0 && typeof name !== 'string') {
    throw badDefinition('The method of spy()', "a method's name", name);
  }
  const isCallable = formOf(key) === 'callable';
  if (isCallable && name !== undefined) throw fakeOfCallable('spy() of a method', nameOfKey(key));

  const watch = (inner: unknown) =>
    isCallable
      ? recording(calls, inner as Fn)
      : objectSpy(checkHasMembers(inner, key), name, calls);
  const checkAndWatch = (inner: unknown) => {
    const watching = watch(inner);
    if (name !== undefined) checkHasMethod(inner, name);
    return watching;
  };
  const recipe: BuildRecipe = {
    kind: 'partial',
    onlyWatches: true,
    needs: [needOf('', key)],
    lifetime: FROM_NEEDS,
    async: false,
    build: checkAndWatch,
    buildOnReplacement: watch,
    dispose: false,
  };
  return { ...container.override(key as never, { [RECIPE]: recipe } as never), calls };
}

function objectSpy(real: object, only: string | undefined, calls: Inputs[]): object {
  return standInAround(real, (name, call) => {
    if (only !== undefined && name !== only) return call;
    return (...args) => {
      calls.push(only === undefined ? [name, ...args] : args);
      return call(...args);
    };
  });
}
