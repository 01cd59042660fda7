import { groupRecipe, valueGroupRecipe } from '../definitions/compose.js';
import { isForeign } from '../definitions/foreign.js';
import {
  isDerivation,
  isGroup,
  isObjectKey,
  type ObjectKey,
  type TokenKey,
} from '../definitions/keys.js';
import {
  decoratorRecipe,
  innerAmong,
  middlewareRecipe,
  onlyWatches,
} from '../definitions/layers.js';
import { aliasedBy, declarationOf, needOf, type Reference } from '../definitions/recipe.js';
import { followAliases } from '../graph/aliases.js';
import { Beneath, isBeneath } from './beneath.js';
import { Binding, defaultBinding, targetFor } from './binding.js';
import type { Entry } from './entry.js';
import type { Fake } from './fake.js';
import type { Registry } from './registry.js';

/** What provides `id` now, with its middleware or decorators around it. */
export function bindingOf(registry: Registry, id: Reference): Binding | undefined {
  if (id instanceof Binding) return id;
  if (id instanceof Beneath) return id.fixed ?? bindingBeneath(registry, id);
  if (isForeign(id)) return registry.bridged?.bindingOf(id);
  if (!isObjectKey(id)) return isDerivation(id) ? defaultBinding(id) : undefined;

  const entry = registry.entryOf(id);
  const provider = entry.providers.at(-1) ?? fallbackOf(registry, id, entry);
  if (!provider || entry.middleware.length === 0) return provider;
  const real = provider.recipe.kind === 'partial' ? realOf(registry, id, entry) : undefined;
  return wrapped(provider, entry.middleware, real);
}

/**
 * The binding for `key` while `replacement` is substituted for it. Fakes that wrap the provider
 * beneath them, such as spies, now wrap the replacement. Middleware and decorators stay outermost.
 */
export function substitutedBindingOf(
  registry: Registry,
  key: ObjectKey,
  fake: Fake,
  replacement: unknown,
): Binding {
  const { providers, middleware } = registry.entryOf(key);
  const base = madeOnce(
    [fake],
    () =>
      new Binding(
        targetFor(key),
        { kind: 'value', needs: [], link: () => replacement },
        'overridden',
        0,
        fake,
      ),
  );
  const wrappingFakes = providers.slice(
    providers.findLastIndex(({ recipe }) => !recipe.needs.some(isBeneath)) + 1,
  );

  let [top, real] = [base, base];
  for (const each of wrappingFakes) {
    top = movedOnto(top, each);
    if (each.recipe.kind !== 'partial') real = top;
  }
  return middleware.length === 0 ? top : wrapped(top, middleware, top === real ? undefined : real);
}

/** A fake that wraps its own key, made again so that it wraps `below`. */
function movedOnto(below: Binding, fake: Binding): Binding {
  return madeOnce([below, fake], () => {
    const beneath = new Beneath(fake.key as ObjectKey, below);
    const { recipe } = fake;
    const needs = recipe.needs.map((need) => (isBeneath(need) ? { ...need, key: beneath } : need));
    const build = onlyWatches(recipe) && recipe.buildOnReplacement;
    return new Binding(
      fake,
      { ...recipe, needs, ...(build && { build }) },
      fake.origin,
      fake.level,
    );
  });
}

/** A provider with middleware or decorators around it. `real` is what lies beneath a `partial`. */
function wrapped(
  provider: Binding,
  wrappers: readonly Binding[],
  real: Binding | undefined,
): Binding {
  if (provider.form === 'callable') {
    const needs = wrappers.map((each, index) => needOf(`middleware ${index + 1}`, each));
    return new Binding(provider, middlewareRecipe(needOf('', provider), needs), provider.origin);
  }
  let [outer, decoratedReal] = [provider, real];
  for (const decorator of wrappers.toReversed()) {
    decoratedReal &&= decorated(decoratedReal, decorator, undefined);
    outer = decorated(outer, decorator, decoratedReal);
  }
  return outer;
}

/** What provides a key beneath the partials and spies that are on top of it. */
function realOf(registry: Registry, key: ObjectKey, entry: Readonly<Entry>): Binding | undefined {
  return (
    entry.providers.findLast(({ recipe }) => recipe.kind !== 'partial') ??
    fallbackOf(registry, key, entry)
  );
}

/**
 * The keys that a call of `start` passes through, following aliases and layers. The list begins
 * with `start`, and ends at a `partial` with members, which may answer the call itself.
 */
export function aliasChainOf(registry: Registry, start: Reference): Reference[] {
  return followAliases(start, (id) => {
    const recipe = bindingOf(registry, id)?.recipe;
    if (!recipe || (recipe.kind === 'partial' && !recipe.onlyWatches)) return undefined;
    const next = innerAmong(recipe, recipe.needs) ?? aliasedBy(recipe);
    return next && registry.identify(next.key);
  });
}

/** Whether scopes supply this key. A fake does not change that: the app still provides it. */
export function isFromScope(registry: Registry, key: ObjectKey): boolean {
  const { providers } = registry.entryOf(key);
  if (providers.some(({ recipe }) => recipe.kind === 'fromScope')) return true;
  return providers[0]?.origin !== 'registered' && defaultBinding(key)?.recipe.kind === 'fromScope';
}

/**
 * The provider beneath a fake. If the fake has been restored but somebody still holds it, this is
 * the key's current provider.
 */
function bindingBeneath(registry: Registry, { key, fake }: Beneath): Binding | undefined {
  const entry = registry.entryOf(key);
  const place = entry.providers.findIndex(({ recipe }) => recipe === fake);
  const below = place < 0 ? entry.providers : entry.providers.slice(0, place);
  return below.at(-1) ?? fallbackOf(registry, key, entry);
}

/** What provides a key that has no registration and no fake. */
function fallbackOf(
  registry: Registry,
  key: ObjectKey,
  entry: Readonly<Entry>,
): Binding | undefined {
  if (isGroup(key)) return groupBinding(key, [...(entry.members?.values() ?? [])]);
  // A registered key is published to the inversify container, so asking there would be circular.
  const mayBeBridged = !entry.registered && !declarationOf(key);
  return (mayBeBridged ? registry.bridged?.bindingOf(key) : undefined) ?? defaultBinding(key);
}

function groupBinding(group: TokenKey, members: readonly Binding[]): Binding {
  const needs = members.map((member) => needOf(member.name, member));
  const origin = members.length > 0 ? 'registered' : 'default';
  if (group.kind === 'group') {
    return new Binding(targetFor(group), groupRecipe(group.name, needs), origin);
  }
  return madeOnce(
    [group, ...members],
    () => new Binding(targetFor(group), valueGroupRecipe(needs), origin),
  );
}

function decorated(
  inner: Binding,
  decorator: Binding,
  decoratedReal: Binding | undefined,
): Binding {
  return madeOnce([inner, decorator, decoratedReal ?? decorator], () => {
    const recipe = decoratorRecipe(
      needOf('', inner),
      needOf('decorator', decorator),
      decoratedReal && needOf('without the fake', decoratedReal),
      decorator.recipe.lends,
    );
    return new Binding(inner, recipe, inner.origin);
  });
}

interface Made {
  binding?: Binding;
  next?: WeakMap<object, Made>;
}

const made: Made = {};

/**
 * Caches a binding under the objects that it is made from. Instances are kept by binding, so the
 * same objects must give the same binding to every plan, in a copy too.
 */
function madeOnce(parts: readonly object[], make: () => Binding): Binding {
  let node = made;
  for (const part of parts) {
    const next = (node.next ??= new WeakMap());
    next.set(part, (node = next.get(part) ?? {}));
  }
  return (node.binding ??= make());
}
