import type { Need, Reference } from '../definitions/recipe.js';
import { rankByReach } from '../graph/components.js';
import { Beneath } from '../wiring/beneath.js';
import { Binding, defaultBinding } from '../wiring/binding.js';
import type { Registry } from '../wiring/registry.js';
import type { Instance } from './instance.js';

/**
 * Sorts instances so that each comes before whatever it may use. The reverse of the order of
 * building is not enough: a lazy need, a late member of a group and a fake are all built after those
 * that call them. So it settles only the ties, and the lazy cycles.
 *
 * @param withdrawn Fakes that have just left the wiring, and that these instances may have used.
 */
export function dependentsFirst(instances: Instance[], withdrawn: readonly Binding[]): Instance[] {
  if (instances.length === 1) return instances;
  instances.sort((a, b) => a.finishedAt - b.finishedAt);

  const registries = [...new Set(instances.map(({ holder }) => holder.registry))];
  const hasSingletons = instances.some(({ holder }) => holder.kind === 'container');
  const decorated = instances
    .map(({ binding }) => binding)
    .filter(({ recipe }) => recipe.kind === 'decorator');
  const unlisted = [...withdrawn, ...decorated];
  const below = (reference: Reference): Reference[] => {
    if (reference instanceof Beneath) return [reference.key];
    if (!(reference instanceof Binding)) {
      const listed = registries.flatMap((registry) => bindingsOf(registry, reference as object));
      return listed.concat(unlisted.filter(({ key }) => key === reference));
    }
    // Nothing scoped lies below a singleton, so closing a scope need not look there.
    if (!hasSingletons && reference.recipe.lifetime === 'singleton') return [];
    const { recipe } = reference;
    const needed = registries.flatMap((registry) =>
      recipe.needs.flatMap((n) => keyOf(registry, n)),
    );
    return recipe.lifetime && recipe.wraps ? [...needed, recipe.wraps] : needed;
  };

  const ranks = rankByReach(
    instances.map(({ binding }) => binding),
    below,
  );
  const rankOf = ({ binding }: Instance): number => ranks.get(binding) ?? 0;
  return instances.sort((a, b) => rankOf(b) - rankOf(a) || b.finishedAt - a.finishedAt);
}

/** Those that a fake hides count too, since they were in force when something was built. */
function bindingsOf(registry: Registry, key: object): Binding[] {
  const { providers, members, middleware } = registry.entryOf(key);
  const fallback = providers[0]?.origin === 'registered' ? undefined : defaultBinding(key);
  return [fallback, ...providers, ...middleware, ...(members?.values() ?? [])].filter(
    (each) => each instanceof Binding,
  );
}

function keyOf(registry: Registry, need: Need): Reference[] {
  try {
    return [registry.identify(need.key)];
  } catch {
    // A broken `lazy` leads nowhere, and must not keep everything else open.
    return [];
  }
}
