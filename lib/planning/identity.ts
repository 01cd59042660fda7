import { onlyWatches, type BuildRecipe } from '../definitions/recipe.js';
import type { Binding } from '../wiring/binding.js';
import type { Edge } from '../graph/vertex.js';
import type { Plan } from './plan.js';
import type { Identity } from './slots.js';

/**
 * The identities of a plan's inputs, which decide the slot for its instance. The plan's
 * dependencies must have their slots already.
 */
export function identitiesOfInputs({ recipe, edges }: Plan): Identity[] {
  const { kind } = recipe as BuildRecipe;
  const identities = edges.map(identityOfInput);
  return kind === 'decorator'
    ? identities.concat(identitiesWithin(targetOf(edges[1])))
    : identities;
}

function targetOf(edge: Edge<Plan> | undefined): Plan {
  return (edge as Edge<Plan>).target;
}

/** The fake that a key's middleware goes around, if there is one. */
export function fakeInside({ edges }: Plan): Identity {
  const { binding } = beneathWatchers(targetOf(edges[0]));
  return binding?.origin === 'overridden' ? binding : 'absent';
}

function beneathWatchers(plan: Plan): Plan {
  return onlyWatches(plan.recipe) ? beneathWatchers(targetOf(plan.edges[0])) : plan;
}

function identityOfInput({ need, target }: Edge<Plan>): Identity {
  return need.current ? 'forwarder' : identityOf(target);
}

function identityOf(plan: Plan): Identity {
  if (!plan.binding) return 'absent';
  if (plan.callable || plan.forwarded) return 'forwarder';
  // A value with needs and no slot is an alias.
  const aliased = plan.slot ? undefined : plan.edges[0];
  if (!aliased) return plan.slot ?? plan.binding;
  return aliased.target.forwarded || aliased.need.current
    ? plan.binding
    : identityOf(aliased.target);
}

/**
 * A decorator runs once, like a factory. So the decorator's own binding, and the values that it
 * needs, count as inputs of the decorated instance.
 */
function identitiesWithin(decorator: Plan): Identity[] {
  const { binding, slot, edges } = beneathWatchers(decorator);
  if (slot) return [slot];
  const { kind } = (binding as Binding).recipe;
  const isTransparent =
    (kind === 'alias' || kind === 'middleware') && !edges.some(({ need }) => need.lazy);
  if (isTransparent) return identitiesWithin(targetOf(edges[0]));
  return [binding as Binding, ...edges.map(identityOfInput)];
}
