import {
  formOf,
  isGroup,
  isKey,
  isToken,
  nameOfKey,
  provisionOf,
  type Form,
  type ObjectKey,
} from '../definitions/keys.js';
import { callableRecipe, memberRecipe, recipeFor } from '../definitions/providers.js';
import { readNeeds } from '../definitions/needs.js';
import { onlyWatches } from '../definitions/layers.js';
import type { Inputs, Recipe } from '../definitions/recipe.js';
import { recordMakerFor } from '../definitions/records.js';
import { isObject } from '../callable/classify.js';
import { nameOf } from '../errors/text.js';
import { assertFunction, readName } from '../definitions/settings.js';
import { A_KEY, badArgument, unfitProvider } from '../errors/definitions.js';
import { nothingBeneath } from '../errors/objects.js';
import { addedTwice, alreadyDelivered, twoTokens, unknownName } from '../errors/wiring.js';
import { isBeneath, pointedBeneath } from './beneath.js';
import { Binding, targetFor } from './binding.js';
import type { Fake } from './fake.js';
import { bindingOf } from './providers.js';
import type { Registry } from './registry.js';

// Each function runs all of its checks first, so a rejected change leaves the registry untouched.

/**
 * Turns a user's argument into a key. Throws if a name is not registered, or if a different token
 * already has the same name.
 */
export function keyIn(registry: Registry, key: unknown): ObjectKey {
  if (!isKey(key)) throw badArgument('This argument', A_KEY, key);
  const id = registry.identify(key);
  if (typeof id === 'string') throw unknownName([id], registry.names());
  if (isToken(id) && registry.hasNameClash(id)) throw twoTokens([id.name]);
  return id;
}

export function checkMember(
  registry: Registry,
  written: unknown,
  writtenName: unknown,
  provider: unknown,
): { group: ObjectKey; member: Binding } {
  const group = keyIn(registry, written);
  if (!isGroup(group)) throw badArgument('The first argument of add()', 'a group', written);
  const name = readName('a member', writtenName);
  if (registry.entryOf(group).members?.has(name)) throw addedTwice(group.name, name);
  if (registry.isDelivered(group)) throw alreadyDelivered(group.name, 'Add');
  const recipe = (group.kind === 'group' ? callableRecipe : memberRecipe)(provider, name);
  return { group, member: partOf(registry, name, formOf(group), recipe) };
}

export function wrap(
  registry: Registry,
  written: unknown,
  wrapper: unknown,
  options: unknown,
): void {
  const key = keyIn(registry, written);
  if (registry.isDelivered(key)) throw alreadyDelivered(nameOfKey(key), 'Wrap');
  const isMiddleware = formOf(key) === 'callable';
  const name = `${nameOfKey(key)} ${isMiddleware ? 'middleware' : 'decorator'}`;
  let recipe = callableRecipe(wrapper, name);
  if (isMiddleware && recipe.lifetime) recipe = { ...recipe, wraps: key };
  // Any other third argument is ignored, so that `wrap` can be the callback of `forEach`.
  if (isObject(options) && options.dispose === false) recipe = { ...recipe, lends: true };
  const part = partOf(registry, name, 'callable', recipe);
  const entry = registry.edit(key);
  entry.middleware = [...entry.middleware, part];
}

export function addHook(registry: Registry, record: unknown, hook: unknown): void {
  const needs = readNeeds('onStart()', record);
  assertFunction('The second argument of onStart()', hook);
  const recordOf = recordMakerFor(needs);
  const link = (inputs: () => Inputs) => (container: unknown) =>
    hook(recordOf(inputs()), container);
  const name = nameOf(hook, `onStart(${needs.map(({ label }) => label).join(', ')})`);
  registry.addHook(partOf(registry, name, 'callable', { kind: 'hook', needs, link }));
}

/** Puts a fake on top of a key's providers. */
export function addFake(
  registry: Registry,
  key: ObjectKey,
  provider: unknown,
  fake?: Fake,
): Binding {
  const written = provisionOf(provider, key) ?? recipeFor(key, provider);
  const recipe = pointedBeneath(key, written, (need) => registry.identify(need));
  const needsBeneath =
    recipe !== written && recipe.needs.some((need) => isBeneath(need) && !need.optional);
  if (needsBeneath && !bindingOf(registry, key)) throw nothingBeneath([nameOfKey(key)]);

  if (fake) fake.onlyWatches = onlyWatches(recipe);
  const binding = new Binding(targetFor(key), recipe, 'overridden', registry.level, fake);
  const entry = registry.edit(key);
  entry.providers = entry.providers.concat(binding);
  registry.claimValueOf(binding);
  return binding;
}

/** Removes a fake that `addFake` added. */
export function withdraw(registry: Registry, binding: Binding): void {
  const entry = registry.edit(binding.key as ObjectKey);
  entry.providers = entry.providers.filter((other) => other !== binding);
  registry.releaseValueOf(binding);
}

function partOf(registry: Registry, name: string, form: Form, recipe: Recipe): Binding {
  if (recipe.kind === 'fromScope') throw unfitProvider(name, 'fromScope()');
  const part = new Binding({ key: undefined, name, form }, recipe, 'registered', registry.level);
  registry.claimValueOf(part);
  return part;
}
