import { isLayer, type BuildRecipe } from '../definitions/recipe.js';
import { notProvided } from '../errors/wiring.js';
import type { Edge } from '../graph/vertex.js';
import { UNSET, type ScopeStore } from '../lifecycle/scope-store.js';
import type { Plan, Supplier } from '../planning/plan.js';
import type { Binding } from '../wiring/binding.js';
import { Fault } from './fault.js';
import { supplyAll } from './recipes.js';
import { buildInto, instanceOf, instanceToBuild, read, unready } from './instances.js';

// These closures are never called without a scope: the builder has refused by then.

/** The closure that builds one instance for each scope. */
export function compileScoped(plan: Plan, recipe: BuildRecipe, needs: Supplier[]): Supplier {
  return (inScope, mayWait) => {
    const scope = inScope as ScopeStore;
    let instance = instanceOf(plan, scope);
    if (instance) return read(instance, plan);
    if (recipe.async === true && !mayWait) throw unready(plan);

    const inputs = supplyAll(needs, scope);
    // A need may have built it meanwhile, through a lazy need of its own.
    instance = instanceOf(plan, scope);
    if (!instance) {
      instance = instanceToBuild(plan, scope, inputs, scope.get(plan.slot));
      scope.set(plan.slot, instance);
      buildInto(instance, plan, recipe, inputs);
    }
    return read(instance, plan);
  };
}

/** The closure that reads what a scope was given. */
export function compileProvided(plan: Plan): Supplier {
  const { key } = plan.binding as Binding;
  return (scope) => {
    const value = (scope as ScopeStore).relyOn(key, false);
    if (value === UNSET) throw new Fault(plan, notProvided);
    return value;
  };
}

/** Gives `undefined` if the scope was not given the plan's token, and from then on it cannot be. */
export function ifProvided(plan: Plan, deliver: Supplier): Supplier {
  const { key } = plan.binding as Binding;
  return (scope) =>
    (scope as ScopeStore).relyOn(key, true) === UNSET ? undefined : deliver(scope);
}

/** The `fromScope` plan that `plan` is, or that it only wraps. */
export function providedValueOf(plan: Plan): Plan | undefined {
  if (plan.recipe?.kind === 'fromScope') return plan;
  return isLayer(plan.recipe) ? providedValueOf((plan.edges[0] as Edge<Plan>).target) : undefined;
}
