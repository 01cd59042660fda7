import type { BuildRecipe, Inputs } from '../definitions/recipe.js';
import { notProvided } from '../errors/wiring.js';
import { Instance } from '../lifecycle/instance.js';
import { UNSET, type ScopeStore } from '../lifecycle/scope-store.js';
import type { Plan, Supplier } from '../planning/plan.js';
import type { Binding } from '../wiring/binding.js';
import { Fault } from './fault.js';
import { supplyAll } from './recipes.js';
import { buildInto, fakesBehind, instanceToBuild, read, unready } from './instances.js';

// These closures always get a scope, because the builder throws `NO_SCOPE` before calling them.

/** The closure that builds one instance for each scope. */
export function compileScoped(plan: Plan, recipe: BuildRecipe, needs: Supplier[]): Supplier {
  const { slot } = plan;
  const [a, b, c] = needs as [Supplier, Supplier, Supplier];
  const count = needs.length;
  return (inScope, mayWait) => {
    const scope = inScope as ScopeStore;
    let stored = instanceIn(scope, slot);
    if (stored?.live) return read(stored, plan);
    if (recipe.async === true && !mayWait) throw unready(plan);

    // The common counts are written out, which saves a loop and a call.
    let inputs: Inputs;
    if (count === 1) inputs = [a(scope)];
    else if (count === 2) inputs = [a(scope), b(scope)];
    else if (count === 3) inputs = [a(scope), b(scope), c(scope)];
    else inputs = supplyAll(needs, scope);
    // A need may have built this instance meanwhile, through a lazy need of its own.
    stored = instanceIn(scope, slot);
    if (stored?.live) return read(stored, plan);
    // `instanceToBuild` covers both cases, but a first build is measurably faster without it.
    const instance = stored
      ? instanceToBuild(plan, scope, inputs, stored)
      : new Instance(plan.binding as Binding, scope, fakesBehind(plan, scope));
    scope.set(slot, instance);
    buildInto(instance, plan, recipe, inputs);
    return read(instance, plan);
  };
}

function instanceIn(scope: ScopeStore, slot: Plan['slot']): Instance | undefined {
  const stored = scope.get(slot);
  return stored === UNSET ? undefined : (stored as Instance);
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

/**
 * For an optional need: gives `undefined` if the scope was not given the plan's token. After that,
 * `provide` refuses the token in this scope.
 */
export function ifProvided(plan: Plan, deliver: Supplier): Supplier {
  const { key } = plan.binding as Binding;
  return (scope) =>
    (scope as ScopeStore).relyOn(key, true) === UNSET ? undefined : deliver(scope);
}

/** `plan` if it is a `fromScope` plan, or else the `fromScope` plan that it wraps, if any. */
export function providedValueOf(plan: Plan): Plan | undefined {
  if (plan.recipe?.kind === 'fromScope') return plan;
  return plan.inner && providedValueOf(plan.inner);
}
