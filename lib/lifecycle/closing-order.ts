import { isLayer } from '../definitions/layers.js';
import type { Need, Reference } from '../definitions/recipe.js';
import { rankByReach } from '../graph/components.js';
import { Beneath } from '../wiring/beneath.js';
import { Binding, defaultBinding } from '../wiring/binding.js';
import type { Registry } from '../wiring/registry.js';
import type { Instance } from './instance.js';

/**
 * Sorts instances so that each comes before the instances that it may use. Reversing the build
 * order is not enough: a lazy need, a late member of a group and a fake are all built after their
 * callers. So the build order only breaks ties, including those within a lazy cycle.
 *
 * @param withdrawn Fakes that have just left the wiring, and that these instances may have used.
 */
export function dependentsFirst(instances: Instance[], withdrawn: readonly Binding[]): Instance[] {
  if (instances.length === 1) return instances;
  instances.sort((a, b) => a.finishedAt - b.finishedAt);

  const registries = [...new Set(instances.map(({ owner }) => owner.registry))];
  const hasSingletons = instances.some(({ owner }) => owner.kind === 'container');
  const layers = instances
    .map(({ binding }) => binding)
    .filter(({ recipe }) => isLayer(recipe.kind));
  const unlisted = [...withdrawn, ...layers];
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
    return recipe.wraps ? [...needed, recipe.wraps] : needed;
  };

  const ranks = rankByReach(
    instances.map(({ binding }) => binding),
    below,
  );
  const rankOf = ({ binding }: Instance): number => ranks.get(binding) ?? 0;
  return instances.sort((a, b) => rankOf(b) - rankOf(a) || b.finishedAt - a.finishedAt);
}

/**
 * All bindings of a key. Bindings hidden by a fake count too, because an instance may have been
 * built before the fake was added.
 */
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
    // Ignore a `lazy` that throws, so that the other instances still get closed.
    return [];
  }
}
