import { decoratorAmong, onlyWatches } from '../definitions/layers.js';
import type { Binding } from '../wiring/binding.js';
import type { Edge } from '../graph/vertex.js';
import type { Plan } from './plan.js';
import type { Identity } from './slots.js';

/**
 * What each input of a plan is, which decides the slot for its instance. The plan's needs must have
 * their slots already.
 */
export function identitiesOfInputs({ recipe, edges }: Plan): Identity[] {
  const identities = edges.map(identityOfInput);
  const decorator = decoratorAmong(recipe, edges);
  return decorator ? identities.concat(identitiesWithin(decorator.target)) : identities;
}

/** The fake that a key's middleware goes around, if there is one. */
export function fakeInside({ inner }: Plan): Identity {
  const { binding } = beneathWatchers(inner as Plan);
  return binding?.origin === 'overridden' ? binding : 'absent';
}

function beneathWatchers(plan: Plan): Plan {
  return onlyWatches(plan.recipe) ? beneathWatchers(plan.inner as Plan) : plan;
}

function identityOfInput({ need, target }: Edge<Plan>): Identity {
  return need.current ? 'forwarder' : identityOf(target);
}

function identityOf(plan: Plan): Identity {
  if (!plan.binding) return 'absent';
  if (plan.callable || plan.forwarded) return 'forwarder';
  const { alias } = plan;
  const isSameValue = alias && !alias.target.forwarded && !alias.need.current;
  return isSameValue ? identityOf(alias.target) : (plan.slot ?? plan.binding);
}

/**
 * A decorator runs once, like a factory. So the decorator's own binding, and the values that it
 * needs, count as inputs of the decorated instance.
 */
function identitiesWithin(decorator: Plan): Identity[] {
  const { binding, slot, edges, inner, alias } = beneathWatchers(decorator);
  if (slot) return [slot];
  const behind = inner ?? alias?.target;
  if (behind && !alias?.need.lazy) return identitiesWithin(behind);
  return [binding as Binding, ...edges.map(identityOfInput)];
}
