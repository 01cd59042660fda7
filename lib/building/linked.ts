import type { Inputs, LinkRecipe } from '../binding/recipe.js';
import type { InScope, Plan, Supplier } from '../planning/plan.js';
import { explain, refusal } from './fault.js';
import { always, supplyAll } from './inputs.js';
import { productOf } from './product.js';

/** The closure that connects what has no state: a function, an alias, a group, a method object. */
export function compileLinked(plan: Plan, recipe: LinkRecipe, needs: Supplier[]): Supplier {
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
    // What lasts is built now, so that its failure shows at the resolve and not at the first call.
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
