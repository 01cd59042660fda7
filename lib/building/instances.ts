import { returnedInner } from '../definitions/layers.js';
import type { BuildRecipe, Inputs } from '../definitions/recipe.js';
import { ignore } from '../callable/promises.js';
import { notReady, type PlaceToWait } from '../errors/lifecycle.js';
import { cycle } from '../errors/wiring.js';
import { disposerOf } from '../lifecycle/disposers.js';
import { Instance, type InstanceOwner } from '../lifecycle/instance.js';
import type { Pending } from '../lifecycle/pending.js';
import { ScopeStore } from '../lifecycle/scope-store.js';
import { substitutionOf } from '../lifecycle/substitutions.js';
import type { InScope, Plan } from '../planning/plan.js';
import type { Binding } from '../wiring/binding.js';
import { union, withoutWatchers, type Fake } from '../wiring/fake.js';
import { Fault, faultFrom } from './fault.js';
import { callWith, mustBeAwaited, productOf } from './recipes.js';

// What singletons and scoped bindings have in common: each is built once, into an `Instance`.

/** The instance in the plan's slot, if it is `live`. It may still be building. */
export function instanceOf({ slot, lifetime }: Plan, scope: InScope): Instance | undefined {
  const found = slot && (lifetime === 'scoped' ? scope?.get(slot) : slot.instance);
  return found instanceof Instance && found.live ? found : undefined;
}

/**
 * The instance to build into, which is nearly always a new one.
 *
 * @param last What the slot holds: nothing, or an instance that has failed or whose fake is
 * restored.
 */
export function instanceToBuild(
  plan: Plan,
  owner: InstanceOwner,
  inputs: Inputs,
  last: Instance | undefined,
): Instance {
  const binding = plan.binding as Binding;
  const fakes = fakesBehind(plan, owner instanceof ScopeStore ? owner : undefined);
  if (last) {
    if (last.awaitsLateRun) {
      return Object.assign(last, { state: 'building', fakes: union(last.fakes, fakes) });
    }
    if (last.state === 'ready' && returnedInner(binding.recipe, last.product, inputs[0])) {
      return Object.assign(last, { fakes });
    }
  }
  return new Instance(binding, owner, fakes);
}

/** Runs the recipe. The instance must be in its slot already, so that a cycle finds it there. */
export function buildInto(
  instance: Instance,
  plan: Plan,
  recipe: BuildRecipe,
  inputs: Inputs,
): void {
  if (instance.state === 'ready') return;
  let made: unknown;
  instance.owner.callsOnStack++;
  try {
    made = callWith(recipe.build, inputs);
  } catch (thrown) {
    instance.state = 'failed';
    throw faultFrom(plan, thrown);
  } finally {
    instance.owner.callsOnStack--;
  }
  if (mustBeAwaited(made, recipe, inputs[0])) awaitInto(instance, plan, inputs, made);
  else finish(instance, plan, inputs, made);
}

/** The instance's value or function, or else a fault that says why there is none yet. */
export function read(instance: Instance, plan: Plan): unknown {
  if (instance.state === 'ready') return instance.product;
  throw whyUnready(instance, plan);
}

function whyUnready({ pending }: Instance, plan: Plan): Fault {
  return pending ? unready(plan, pending) : new Fault(plan, cycle);
}

export function unready(plan: Plan, pending?: Pending): Fault {
  const place = placeToWaitFor(plan);
  return new Fault(plan, (path) => notReady(path, place), pending);
}

function placeToWaitFor({ binding, fakes, standalone, needsScope, inner }: Plan): PlaceToWait {
  const { key, origin } = binding as Binding;
  if (standalone) return 'none';
  const substitution = substitutionOf(key);
  if (substitution && fakes.includes(substitution.fake)) return 'substitution';
  if (needsScope) return 'scope';
  return origin === 'default' && !inner ? 'default' : 'container';
}

/**
 * The overrides that an instance of `plan` would depend on if it were built now. These are the
 * overrides in force for its dependencies, plus those that existing dependencies were built from,
 * even if a later override hides them.
 */
export function fakesBehind(plan: Plan, scope: InScope): readonly Fake[] {
  return plan.fakes.length === 0 ? plan.fakes : fakesBelow(plan, scope);
}

function fakesBelow(plan: Plan, scope: InScope): readonly Fake[] {
  let { fakes } = plan;
  const reached = new Set([plan]);
  for (const below of reached) {
    fakes = union(fakes, withoutWatchers(instanceOf(below, scope)?.fakes ?? fakes));
    for (const { target } of below.edges) if (target.fakes.length > 0) reached.add(target);
  }
  return fakes;
}

function awaitInto(instance: Instance, plan: Plan, inputs: Inputs, made: Promise<unknown>): void {
  instance.await(made, {
    finish(value) {
      finish(instance, plan, inputs, value);
    },
    fail: (cause) => faultFrom(plan, cause),
    discard: (value) => disposerOf(value, instance, inputs)?.(),
  });
}

function finish(instance: Instance, plan: Plan, inputs: Inputs, made: unknown): void {
  // If `productOf` throws, the instance stays failed.
  instance.state = 'failed';
  instance.made(made, disposerOf(made, instance, inputs));
  // A transient need disposed the container or the scope during this build, so close it here.
  if (instance.owner.state === 'closed') instance.close()?.catch(ignore);
  instance.product = productOf(plan, made);
  instance.state = 'ready';
}
