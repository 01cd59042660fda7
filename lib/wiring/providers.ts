import { groupRecipe, wrappedRecipe } from '../binding/compose.js';
import { isForeign } from '../binding/foreign.js';
import { isGroup, isObjectKey, isToken, type ObjectKey, type TokenKey } from '../binding/keys.js';
import { needOf, type Reference } from '../binding/recipe.js';
import { Binding, defaultBinding } from './binding.js';
import type { Entry, Registry } from './registry.js';

/** What provides `id` now, with its middleware around it. */
export function bindingOf(registry: Registry, id: Reference): Binding | undefined {
  if (id instanceof Binding) return id;
  if (isForeign(id)) return registry.bridged?.bindingOf(id);
  if (!isObjectKey(id)) return undefined;

  const entry = registry.entryOf(id);
  const provider = entry.providers.at(-1) ?? fallbackOf(registry, id, entry);
  if (!provider || entry.middleware.length === 0) return provider;
  const layers = entry.middleware.map((layer, index) => needOf(`middleware ${index + 1}`, layer));
  return new Binding(id, wrappedRecipe(needOf('', provider), layers), provider.origin);
}

/** Whether scopes supply this token. A fake does not change that: the app still provides it. */
export function isFromScope(registry: Registry, token: TokenKey): boolean {
  const { providers } = registry.entryOf(token);
  if (providers.some(({ recipe }) => recipe.kind === 'fromScope')) return true;
  return providers[0]?.origin !== 'registered' && token.default?.kind === 'fromScope';
}

/** What provides a key that has no registration and no fake. */
function fallbackOf(
  registry: Registry,
  key: ObjectKey,
  entry: Readonly<Entry>,
): Binding | undefined {
  if (isGroup(key)) {
    const members = [...(entry.members ?? [])].map(([name, member]) => needOf(name, member));
    const origin = members.length > 0 ? 'registered' : 'default';
    return new Binding(key, groupRecipe(key.name, members), origin);
  }
  // A registered token is published to the inversify container, so asking there would be circular.
  const bridged = isToken(key) && !entry.registered ? registry.bridged?.bindingOf(key) : undefined;
  return bridged ?? defaultBinding(key);
}
