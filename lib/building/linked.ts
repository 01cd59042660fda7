import type { Inputs, LinkRecipe } from '../definitions/recipe.js';
import type { InScope, Plan, Supplier } from '../planning/plan.js';
import type { Fn } from '../callable/types.js';
import { CallwireError } from '../errors/callwire-error.js';
import { explain, refusal } from './fault.js';
import { always, productOf, supplyAll } from './recipes.js';

/** Compiles a recipe without state: a function, an alias, a group or a method object. */
export function compileLinked(plan: Plan, recipe: LinkRecipe, suppliers: Supplier[]): Supplier {
  const needs =
    recipe.kind === 'group' ? suppliers.map((member) => failingAlone(plan, member)) : suppliers;
  const isPerCall = plan.edges.map(
    ({ need, target }) => plan.callable && target.lifetime === 'transient' && !need.current,
  );
  if (!isPerCall.includes(true)) return (scope) => link(plan, recipe, supplyAll(needs, scope));

  const lasting = needs.filter((_, index) => !isPerCall[index]);
  const inputsOfCall = (scope: InScope): Inputs => {
    try {
      return supplyAll(needs, scope);
    } catch (thrown) {
      throw explain(thrown, plan);
    }
  };
  return (scope) => {
    // Build the needs that aren't transient now, so that a failure shows at the resolve and not at
    // the first call.
    supplyAll(lasting, scope);
    const home = plan.needsScope ? scope : undefined;
    return recipe.link(() => inputsOfCall(home));
  };
}

function link(plan: Plan, recipe: LinkRecipe, inputs: Inputs): unknown {
  try {
    recipe.check?.(inputs);
  } catch (error) {
    throw refusal(plan, error);
  }
  const linked = recipe.link(always(inputs));
  return plan.callable ? linked : productOf(plan, linked);
}

/**
 * If a group's member can't be built, it throws when it is called, so the other members still run.
 * The next call tries to build it again.
 */
function failingAlone(group: Plan, supply: Supplier): Supplier {
  const attempt = (scope: InScope): Fn | CallwireError => {
    try {
      return supply(scope) as Fn;
    } catch (thrown) {
      const error = explain(thrown, group);
      if (error instanceof CallwireError && error.code === 'BUILD_FAILED') return error;
      throw thrown;
    }
  };
  return (scope) => {
    let member: Fn | CallwireError | undefined = attempt(scope);
    if (typeof member === 'function') return member;
    return (...args: Inputs) => {
      try {
        const found = (member ??= attempt(scope));
        if (typeof found === 'function') return found(...args);
        member = undefined;
        throw found;
      } catch (thrown) {
        throw explain(thrown, group);
      }
    };
  };
}
