import { isObject } from '../callable/classify.js';
import { leadOf } from '../callable/lead.js';
import type { Bridge } from '../inversify/bridge.js';
import { isAsyncFunction, isThenable } from '../callable/promises.js';
import type { Constructor, Fn } from '../callable/types.js';
import type { Annotations, Injection } from '../inversify/annotations.js';
import type { MemberName } from '../inversify/metadata.js';
import { buildRecipe } from './factory.js';
import { ASK_INVERSIFY, referenceFor } from './foreign.js';
import { hasMarker } from './keys.js';
import { deferredNeed } from './needs.js';
import type { BuildRecipe, Inputs, Need, Reference } from './recipe.js';

type Members = Record<MemberName, unknown>;

const LIFETIMES = { Singleton: 'singleton', Transient: 'transient', Request: 'transient' };

/** The recipe that a class's inversify annotations describe. */
export function annotatedRecipe(
  Class: Constructor,
  { args, properties, postConstruct, preDestroy, scope }: Annotations,
  settings: { lifetime?: unknown; dispose?: unknown },
): BuildRecipe {
  function build(...given: Inputs): unknown {
    const inputs = answered(Class, injections, given);
    let next = 0;
    const instance = new Class(...args.map((each) => each && inputs[next++])) as Members;
    for (const [name, { optional }] of properties) {
      const value = inputs[next++];
      if (value !== undefined || !optional) instance[name] = value;
    }
    return runHooks(instance, postConstruct);
  }

  const injections = [...args.filter((each) => !!each), ...properties.map(([, each]) => each)];
  const lifetime = settings.lifetime ?? LIFETIMES[scope ?? 'Singleton'];
  const destroy = (instance: Members) => runHooks(instance, preDestroy);
  const destroys = preDestroy.length > 0 && lifetime !== 'transient';
  return buildRecipe(
    { lifetime, dispose: settings.dispose ?? (destroys ? destroy : undefined) },
    {
      kind: 'class',
      needs: injections.map(needFor),
      async:
        postConstruct.some((name) => isAsyncFunction((Class.prototype as Members)[name])) ||
        'maybe',
      build,
      Class,
    },
  );
}

/**
 * Replaces each input that stands for an inversify binding with its value. They are all asked for
 * in one request, so that `inRequestScope` gives them the same instance.
 */
function answered(Class: object, injections: readonly Injection[], inputs: Inputs): Inputs {
  const isAsking = (input: unknown): input is { [ASK_INVERSIFY]: Bridge } =>
    isObject(input) && !leadOf(input) && hasMarker(input, ASK_INVERSIFY);
  const bridge = inputs.find(isAsking)?.[ASK_INVERSIFY];
  const answers = bridge?.inject(
    Class,
    injections.filter((_, index) => isAsking(inputs[index])),
  );
  return answers ? inputs.map((input) => (isAsking(input) ? answers.shift() : input)) : inputs;
}

function needFor(injection: Injection): Need {
  const { label, optional } = injection;
  let reference: Reference | undefined;
  return deferredNeed(
    { label, optional, lazy: false },
    () => (reference ??= referenceFor(injection)),
  );
}

/** Runs the hooks in order and returns the instance, or a promise of it if any hook is async. */
function runHooks(instance: Members, [name, ...rest]: readonly MemberName[]): unknown {
  if (name === undefined) return instance;
  const result = (instance[name] as Fn).call(instance);
  return isThenable(result)
    ? Promise.resolve(result).then(() => runHooks(instance, rest))
    : runHooks(instance, rest);
}
