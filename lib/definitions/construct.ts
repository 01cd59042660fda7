import { checkTakesNoArguments } from '../callable/constructors.js';
import type { Capture, Fits, Rule, Tip } from '../callable/messages.js';
import type { Constructor, Fn } from '../callable/types.js';
import type { Path } from '../errors/callwire-error.js';
import { badDefinition, constructedMethodObject } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import { annotationsOf } from '../inversify/annotations.js';
import { annotatedRecipe } from './annotated.js';
import { buildRecipe } from './factory.js';
import { RECIPE } from './keys.js';
import { readList } from './needs.js';
import { declarationOf, type BuildRecipe, type Inputs, type Need } from './recipe.js';
import { readSettings } from './settings.js';
import type { BuildOptions, FieldNeeds, KeysOf, Listed, ListAdvice, Provision } from './types.js';

/** The options of `construct`, for a constructor that takes `Args` and makes a `T`. */
export interface ConstructOptions<Args extends unknown[], T> extends BuildOptions<T> {
  /** A key for each argument of the constructor. */
  readonly args?: KeysOf<Args> & Rule<ListAdvice>;
}

type KeysIn<Options> = Options extends { readonly args: infer List } ? Listed<List> : never;

type ArgsTip<Options> = Options extends readonly unknown[] ? Tip<'Write { args: [...] }'> : never;

type InstanceOf<C> = C extends new (...args: never[]) => infer T ? T : never;

/** The arguments of each class of `C` that all the others accept too. */
type ArgumentsOfAll<C, All = C> = C extends new (...args: infer Args) => unknown
  ? [All] extends [new (...args: Args) => unknown]
    ? Args
    : never
  : never;

// Of several classes, as in `isTest ? Fake : Real`, the compiler infers `T` and `Args` from just
// one. `C` holds them all. A second overload would do too, but a generic function that is given
// `construct` can't infer through overloads.

type Made<C, Args extends unknown[], T> =
  Fits<C, new (...args: Args) => T> extends true ? T : InstanceOf<C>;

type Taken<C, Args extends unknown[], T> =
  Fits<C, new (...args: Args) => T> extends true ? Args : ArgumentsOfAll<C>;

/**
 * A provider that is an instance of `Class`. Its needs are the keys in `args`, the collaborators of
 * a `Service`, or what its inversify annotations declare.
 *
 * @example
 * app.register(Notifier, construct(FacebookNotifier, { args: [Credentials] }));
 */
export function construct<
  T,
  Args extends unknown[],
  Options = unknown,
  C extends new (...args: never[]) => unknown = never,
>(
  Class: (new (...args: Args) => T) | C | Tip<'Pass a class. For a function, use factory'>,
  options?:
    | NoInfer<ConstructOptions<Taken<C, Args, T>, Made<C, Args, T>>>
    | ArgsTip<Options>
    | Capture<Options>,
): Provision<Made<C, Args, T>, FieldNeeds<Made<C, Args, T>> | KeysIn<Options>>;
export function construct(Class: unknown, options?: unknown): object {
  if (!canBeConstructed(Class)) {
    throw badDefinition('The first argument of construct()', 'a class', Class);
  }
  const settings = readSettings('construct()', options, ['args', 'lifetime', 'dispose']);
  return { [RECIPE]: classRecipe(Class, settings, [nameOf(Class)]) };
}

export function canBeConstructed(value: unknown): value is Constructor {
  return (
    typeof value === 'function' &&
    (value.prototype !== undefined || value.name.startsWith('bound '))
  );
}

export function classRecipe(
  Class: Constructor,
  settings: { args?: unknown; lifetime?: unknown; dispose?: unknown },
  path: Path,
): BuildRecipe {
  const service = declarationOf(Class);
  if (service?.kind === 'methodObject') throw constructedMethodObject(service.name);

  if (settings.args === undefined && !service) {
    const annotations = annotationsOf(Class, path);
    if (annotations) return annotatedRecipe(Class, annotations, settings);
    checkTakesNoArguments(Class, path);
  }

  const args = readArgs(settings.args ?? []);
  const build = service
    ? (...inputs: Inputs) => {
        const create = service.link(() => inputs.slice(args.length)) as Fn;
        return create(...inputs.slice(0, args.length));
      }
    : instantiator(Class, args.length);
  const needs = service ? args.concat(service.needs) : args;
  return buildRecipe(settings, { kind: 'class', needs, async: false, build, Class });
}

function readArgs(args: unknown): Need[] {
  if (!Array.isArray(args)) throw badDefinition('The args option', 'an array of keys', args);
  return readList(args);
}

/** Common argument counts get their own function, to avoid a spread on every request. */
function instantiator(Class: Constructor, count: number): Fn {
  if (count === 0) return () => new Class();
  if (count === 1) return (a) => new Class(a);
  if (count === 2) return (a, b) => new Class(a, b);
  if (count === 3) return (a, b, c) => new Class(a, b, c);
  return (...inputs) => new Class(...inputs);
}
