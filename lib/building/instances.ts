import type { BuildRecipe, Inputs } from '../binding/recipe.js';
import { isPromise } from '../callable/promises.js';
import { notReady } from '../errors/lifecycle.js';
import { cycle } from '../errors/wiring.js';
import { disposerOf } from '../lifecycle/disposers.js';
import { Instance } from '../lifecycle/instance.js';
import type { InScope, Plan } from '../planning/plan.js';
import { union, type Fake } from '../wiring/fake.js';
import { Fault, faultFrom } from './fault.js';
import { callWith } from './inputs.js';
import { productOf } from './product.js';

// What singletons and scoped bindings have in common: each is built once, into an `Instance`.

/** The instance that is in the plan's slot, or is on its way there. */
export function instanceOf({ slot, lifetime }: Plan, scope: InScope): Instance | undefined {
  const found = slot && (lifetime === 'scoped' ? scope?.get(slot) : slot.instance);
  return found instanceof Instance && found.live ? found : undefined;
}

/** Runs the recipe. The instance must be in its slot already, so that a cycle finds it there. */
export function buildInto(
  instance: Instance,
  plan: Plan,
  recipe: BuildRecipe,
  inputs: Inputs,
): void {
  let made: unknown;
  try {
    made = callWith(recipe.build, inputs);
  } catch (thrown) {
    fail(instance, plan, thrown);
  }
  if (recipe.async !== false && isPromise(made)) awaitInto(instance, plan, recipe, inputs, made);
  else finish(instance, plan, recipe, inputs, made);
}

/** The instance's value or function, or else a fault that says why there is none yet. */
export function read(instance: Instance, plan: Plan): unknown {
  if (instance.state === 'ready') return instance.product;
  throw instance.pending ? unready(plan, instance.pending) : new Fault(plan, cycle);
}

export function unready(plan: Plan, pending?: Promise<unknown>): Fault {
  const place = plan.standalone ? 'none' : plan.needsScope ? 'scope' : 'container';
  return new Fault(plan, (path) => notReady(path, place), pending);
}

/**
 * The overrides that something built now would be built from: those in force below it, and those
 * that its needs were built from, though a later override may hide them.
 */
export function fakesBehind(plan: Plan, scope: InScope): readonly Fake[] {
  let { fakes } = plan;
  if (fakes.length === 0) return fakes;
  const reached = new Set([plan]);
  for (const below of reached) {
    fakes = union(fakes, instanceOf(below, scope)?.fakes ?? fakes);
    for (const { target } of below.edges) if (target.fakes.length > 0) reached.add(target);
  }
  return fakes;
}

function awaitInto(
  instance: Instance,
  plan: Plan,
  recipe: BuildRecipe,
  inputs: Inputs,
  made: Promise<unknown>,
) {
  instance.await(made, {
    finish(value) {
      finish(instance, plan, recipe, inputs, value);
    },
    fail: (cause) => fail(instance, plan, cause),
    discard: (value) => disposerOf(value, recipe, inputs)?.(),
  });
}

function finish(
  instance: Instance,
  plan: Plan,
  recipe: BuildRecipe,
  inputs: Inputs,
  made: unknown,
) {
  // If the product is refused, the instance stays failed.
  instance.state = 'failed';
  instance.made(disposerOf(made, recipe, inputs));
  instance.product = productOf(plan, made);
  instance.state = 'ready';
}

function fail(instance: Instance, plan: Plan, cause: unknown): never {
  instance.state = 'failed';
  throw faultFrom(plan, cause);
}
