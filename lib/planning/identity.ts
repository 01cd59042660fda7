import type { Edge } from '../graph/vertex.js';
import type { Plan } from './plan.js';
import type { Identity } from './slots.js';

/** What tells one instance of a plan's binding from another. The slots below it must be known. */
export function identitiesOfInputs({ recipe, edges }: Plan): Identity[] {
  const identities = edges.map(identityOfInput);
  // Middleware that must be awaited stays as it is, so that an override still works at once.
  const wrapped = edges.at(-1)?.need.wraps && recipe?.lifetime && recipe.async !== true;
  const provider = wrapped && edges.at(-1)?.target.edges[0]?.target.binding;
  if (provider) return [...identities, provider.origin === 'overridden' ? provider : 'forwarded'];
  const decorator = recipe?.kind === 'decorator' && edges[1]?.target;
  return decorator ? identities.concat(identitiesWithin(decorator)) : identities;
}

function identityOfInput({ need, target }: Edge<Plan>): Identity {
  return need.current ? 'forwarded' : identityOf(target);
}

function identityOf(plan: Plan): Identity {
  if (!plan.binding) return 'absent';
  if (plan.callable || plan.forwarded) return 'forwarded';
  // A value with needs and no slot is an alias.
  const aliased = plan.slot ? undefined : plan.edges[0];
  if (!aliased) return plan.slot ?? plan.binding;
  return aliased.target.forwarded || aliased.need.current
    ? plan.binding
    : identityOf(aliased.target);
}

/** A decorator runs once, like a factory. So what it is, and the values that it needs, count too. */
function identitiesWithin({ binding, slot, edges }: Plan): Identity[] {
  if (slot || !binding) return [slot ?? 'absent'];
  const { kind } = binding.recipe;
  const [first] = edges;
  const isTransparent = (kind === 'alias' || kind === 'middleware') && first?.need.lazy === false;
  if (isTransparent) return identitiesWithin(first.target);
  return [binding, ...edges.map(identityOfInput)];
}
