import { neededByTransient } from '../definitions/layers.js';
import type { BuildRecipe } from '../definitions/recipe.js';
import { ignoreRejection, isThenable } from '../callable/promises.js';
import { asyncTransient } from '../errors/definitions.js';
import type { Plan, Supplier } from '../planning/plan.js';
import { Fault, faultFrom } from './fault.js';
import { mustBeAwaited, productOf, supplyAll } from './recipes.js';

/** The closure that builds a new instance at each call. */
export function compileTransient(plan: Plan, recipe: BuildRecipe, all: Supplier[]): Supplier {
  const needs = neededByTransient(recipe, all);
  const { build } = recipe;
  const [a, b, c] = needs as [Supplier, Supplier, Supplier];
  const count = needs.length;
  const isValue = plan.form === 'value';
  const mayBePromise = recipe.async !== false;

  return (scope) => {
    let made: unknown;
    let first: unknown;
    try {
      // The common argument counts are written out, to avoid an array for each instance.
      if (count === 0) made = build();
      else if (count === 1) made = build(a(scope));
      else if (count === 2) made = build((first = a(scope)), b(scope));
      else if (count === 3) made = build(a(scope), b(scope), c(scope));
      else made = build(...supplyAll(needs, scope));
    } catch (thrown) {
      throw faultFrom(plan, thrown);
    }
    // The quick tests come first, and nearly always spare the calls after them.
    if (mayBePromise && isThenable(made) && mustBeAwaited(made, recipe, first)) {
      ignoreRejection(made);
      throw new Fault(plan, asyncTransient);
    }
    return isValue ? made : productOf(plan, made);
  };
}
