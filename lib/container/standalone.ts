import type { Need } from '../binding/recipe.js';
import { NamedKey } from '../binding/tokens.js';
import { Binding } from './binding.js';
import { explain } from './fault.js';
import type { Plan } from './plan.js';
import { Registry } from './registry.js';
import { Resolver } from './resolver.js';

/** The container behind calls that have none. Nothing is registered in it, so it has only defaults. */
let resolver: Resolver | undefined;

/** A function that gets the default for one need of `owner`. A default singleton is built once. */
export function defaultOf(owner: string, need: Need): () => unknown {
  // A value that stands for the need, so that a path in an error starts with the owner.
  const holder = new Binding(
    new NamedKey('valueToken', owner, undefined),
    { kind: 'alias', needs: [need], link: (inputs) => inputs()[0] },
    'registered',
  );
  let plan: Plan | undefined;
  return () => {
    if (plan?.delivered) return plan.delivery;
    resolver ??= new Resolver(new Registry(undefined), undefined, true);
    plan ??= resolver.planner.planOf(holder);
    try {
      return resolver.deliver(plan, undefined);
    } catch (thrown) {
      throw explain(thrown, plan);
    }
  };
}
