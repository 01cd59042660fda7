// The steps of running a recipe of any lifetime: gather its inputs, call it and check its product.
import { isCallable } from '../callable/classify.js';
import { isPromise } from '../callable/promises.js';
import { returnedInner } from '../definitions/layers.js';
import { checkObject, functionOfBuilt } from '../definitions/providers.js';
import type { BuildRecipe, Inputs } from '../definitions/recipe.js';
import { builtNotCallable } from '../errors/callables.js';
import type { InScope, Plan, Supplier } from '../planning/plan.js';
import { Fault, refusal } from './fault.js';

/** Calls `build`. The common argument counts are written out, to avoid a spread on each request. */
export function callWith(build: (...inputs: Inputs) => unknown, inputs: Inputs): unknown {
  const count = inputs.length;
  if (count === 1) return build(inputs[0]);
  if (count === 2) return build(inputs[0], inputs[1]);
  if (count === 3) return build(inputs[0], inputs[1], inputs[2]);
  return build(...inputs);
}

export function supplyAll(needs: readonly Supplier[], scope: InScope): Inputs {
  const inputs = new Array<unknown>(needs.length);
  for (let i = 0; i < needs.length; i++) inputs[i] = (needs[i] as Supplier)(scope);
  return inputs;
}

/** A separate function, so that the closure captures only `value` and keeps no plan alive. */
export function always<T>(value: T): () => T {
  return () => value;
}

/** Whether `made` is the promise of an async factory or decorator. */
export function mustBeAwaited(
  made: unknown,
  recipe: BuildRecipe,
  firstInput: unknown,
): made is Promise<unknown> {
  return recipe.async !== false && isPromise(made) && !returnedInner(recipe, made, firstInput);
}

/** What a factory or a constructor has made, in the form that the plan's key promises. */
export function productOf(plan: Plan, made: unknown): unknown {
  return plan.form === 'value' ? made : checkedProductOf(plan, made);
}

function checkedProductOf(plan: Plan, made: unknown): unknown {
  if (plan.callable && !isCallable(made)) {
    throw new Fault(plan, (path) => builtNotCallable(made, path));
  }
  try {
    return (plan.callable ? functionOfBuilt : checkObject)(made, [plan.name]);
  } catch (error) {
    throw refusal(plan, error);
  }
}
