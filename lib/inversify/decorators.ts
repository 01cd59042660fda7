import 'reflect-metadata/lite';
import { isObject, lineageOf } from '../callable/classify.js';
import { isAsyncFunction, isPromise } from '../callable/promises.js';
import type { Constructor, Fn } from '../callable/types.js';
import { undeclaredArguments } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { badDefinition } from '../errors/definitions.js';
import { quote } from '../errors/text.js';
import { buildRecipe } from '../binding/factory.js';
import { referenceFor, type Injection } from '../binding/foreign.js';
import { deferredNeed } from '../binding/needs.js';
import type { BuildRecipe, Inputs, Need } from '../binding/recipe.js';

/** Where inversify's decorators record a class, and the parts of that record that matter here. */
const CLASS_METADATA = '@inversifyjs/core/classMetadataReflectKey';
const UNMANAGED = 2;

interface ClassMetadata {
  readonly constructorArguments: readonly (Injection | undefined)[];
  readonly properties: ReadonlyMap<string | symbol, Injection>;
  readonly lifecycle: Record<Hook, ReadonlySet<string | symbol>>;
  readonly scope: 'Singleton' | 'Transient' | 'Request' | undefined;
}

type Hook = 'postConstructMethodNames' | 'preDestroyMethodNames';
type Members = Record<string | symbol, unknown>;

const LIFETIMES = { Singleton: 'singleton', Transient: 'transient', Request: 'transient' };

/** The recipe that a class's inversify decorators describe, inherited ones included. */
export function decoratedRecipe(
  Class: Constructor,
  settings: { lifetime?: unknown; dispose?: unknown },
  path: Path,
): BuildRecipe | undefined {
  const records = metadataOf(Class);
  if (records.length === 0) return undefined;

  const args = constructorArgumentsOf(Class, path);
  const properties = [...new Map(records.flatMap((record) => [...record.properties]))].filter(
    ([, injection]) => injection.kind !== UNMANAGED,
  );
  const managed = args.flatMap((injection, index) =>
    injection.kind === UNMANAGED ? [] : [needFor(`argument ${index + 1}`, injection)],
  );
  const hooks = (hook: Hook) => [...new Set(records.flatMap((r) => [...r.lifecycle[hook]]))];
  const postConstruct = hooks('postConstructMethodNames');
  const preDestroy = hooks('preDestroyMethodNames');

  function build(inputs: Inputs): unknown {
    let next = 0;
    const values = args.map(({ kind }) => (kind === UNMANAGED ? undefined : inputs[next++]));
    const instance = new Class(...values) as Members;
    for (const [name, { optional }] of properties) {
      const value = inputs[next++];
      if (value !== undefined || !optional) instance[name] = value;
    }
    return runHooks(instance, postConstruct);
  }

  const scope = records.findLast((record) => record.scope)?.scope;
  const lifetime = settings.lifetime ?? LIFETIMES[scope ?? 'Singleton'];
  const destroy = (instance: Members) => runHooks(instance, preDestroy);
  const destroys = preDestroy.length > 0 && lifetime !== 'transient';
  return buildRecipe(
    { lifetime, dispose: settings.dispose ?? (destroys ? destroy : undefined) },
    {
      kind: 'class',
      needs: [...managed, ...properties.map(([name, each]) => needFor(String(name), each))],
      async:
        postConstruct.some((name) => isAsyncFunction((Class.prototype as Members)[name])) ||
        'maybe',
      build,
    },
  );
}

function ownMetadataOf(Class: object): ClassMetadata | undefined {
  return Reflect.getOwnMetadata(CLASS_METADATA, Class) as ClassMetadata | undefined;
}

/** Ancestors first, so that a subclass has the last word. */
function metadataOf(Class: object): ClassMetadata[] {
  return [...lineageOf(Class)].reverse().flatMap((link) => ownMetadataOf(link) ?? []);
}

/** Those of the nearest constructor that takes any. */
function constructorArgumentsOf(Class: Constructor, path: Path): Injection[] {
  for (const link of lineageOf(Class) as Iterable<Constructor>) {
    const declared = Array.from(ownMetadataOf(link)?.constructorArguments ?? []);
    if (declared.length === 0 && (link !== Class || Class.length === 0)) continue;
    const known = declared.filter((injection) => injection !== undefined);
    if (known.length < Math.max(declared.length, link.length)) {
      throw undeclaredArguments(Class, path);
    }
    return known;
  }
  return [];
}

function needFor(label: string, injection: Injection): Need {
  const { value, optional, tags } = injection;
  if (tags.size > 1) throw badDefinition(`The number of tags on ${quote(label)}`, '1', tags.size);
  // A `LazyServiceIdentifier` stands for an id that an import cycle has not delivered yet.
  const idOf = () => (isObject(value) ? (value.unwrap as Fn).call(value) : value);
  let reference: ReturnType<typeof referenceFor> | undefined;
  return deferredNeed(
    { label, optional, lazy: false },
    () => (reference ??= referenceFor(idOf(), injection)),
  );
}

/** Runs the hooks in turn and gives back the instance, as a promise once a hook returns one. */
function runHooks(instance: Members, [name, ...rest]: (string | symbol)[]): unknown {
  if (name === undefined) return instance;
  const result = (instance[name] as Fn).call(instance);
  return isPromise(result) ? result.then(() => runHooks(instance, rest)) : runHooks(instance, rest);
}
