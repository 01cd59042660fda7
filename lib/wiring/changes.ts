import {
  isGroup,
  isKey,
  isToken,
  isValueToken,
  nameOfKey,
  type ObjectKey,
} from '../binding/keys.js';
import { callableRecipe } from '../binding/providers.js';
import { readName } from '../binding/settings.js';
import { NamedKey } from '../binding/tokens.js';
import { notAValueKey } from '../errors/callables.js';
import { A_KEY, badArgument, unfitProvider } from '../errors/definitions.js';
import {
  addedTwice,
  alreadyResolved,
  groupWithProvider,
  noDefault,
  registeredTwice,
  twoTokens,
  unknownName,
} from '../errors/wiring.js';
import { Binding, defaultBinding, recipeFor } from './binding.js';
import type { Fake } from './fake.js';
import type { Registry } from './registry.js';

// Each change makes all of its checks first, so one that is refused leaves no mark.

/** A registration that has passed its checks. Without a binding, it only lists the key. */
export interface Registration {
  readonly key: ObjectKey;
  readonly binding: Binding | undefined;
}

/** The key that a user means. A name must be registered, and a token's name must be its alone. */
export function keyIn(registry: Registry, key: unknown): ObjectKey {
  if (!isKey(key)) throw badArgument('This argument', A_KEY, key);
  const id = registry.identify(key);
  if (typeof id === 'string') throw unknownName([id], registry.names());
  if (isToken(id) && registry.hasNameClash(id)) throw twoTokens([id.name]);
  return id;
}

/** `providers` is empty when the user passed none, which differs from passing `undefined`. */
export function checkRegistration(
  registry: Registry,
  written: unknown,
  providers: readonly unknown[],
): Registration {
  const isNewName = typeof written === 'string' && registry.identify(written) === written;
  const key = keyIn(
    registry,
    isNewName ? new NamedKey('token', readName('a registration', written), undefined) : written,
  );
  const name = nameOfKey(key);

  if (isGroup(key)) {
    if (providers.length > 0) throw groupWithProvider(name);
    return { key, binding: undefined };
  }
  if (registry.entryOf(key).registered) throw registeredTwice(name);
  if (providers.length === 0) {
    if (!defaultBinding(key)) throw noDefault(name);
    return { key, binding: undefined };
  }
  if (registry.isReliedOn(key)) throw alreadyResolved(name, 'Register');
  const recipe = recipeFor(key, providers[0]);
  return { key, binding: new Binding(key, recipe, 'registered', registry.level) };
}

export function checkMember(
  registry: Registry,
  written: unknown,
  name: unknown,
  provider: unknown,
): { group: ObjectKey; name: string; member: Binding } {
  const group = keyIn(registry, written);
  if (!isGroup(group)) throw badArgument('The first argument of add()', 'a group', written);
  const memberName = readName('a member', name);
  if (registry.entryOf(group).members?.has(memberName)) throw addedTwice(group.name, memberName);
  return { group, name: memberName, member: partOf(registry, memberName, provider) };
}

export function wrap(registry: Registry, written: unknown, middleware: unknown): void {
  const key = keyIn(registry, written);
  if (isValueToken(key)) throw notAValueKey(nameOfKey(key), 'wrap');
  const layer = partOf(registry, `${nameOfKey(key)} middleware`, middleware);
  const entry = registry.edit(key);
  entry.middleware = [...entry.middleware, layer];
}

/** Puts a fake on top of a key's providers. */
export function substitute(
  registry: Registry,
  written: unknown,
  provider: unknown,
  fake?: Fake,
): Binding {
  const key = keyIn(registry, written);
  const binding = new Binding(key, recipeFor(key, provider), 'overridden', registry.level, fake);
  const entry = registry.edit(key);
  entry.providers = entry.providers.concat(binding);
  return binding;
}

/** Takes out what `substitute` put in. */
export function withdraw(registry: Registry, binding: Binding): void {
  const entry = registry.edit(binding.key as ObjectKey);
  entry.providers = entry.providers.filter((other) => other !== binding);
}

function partOf(registry: Registry, name: string, provider: unknown): Binding {
  const recipe = callableRecipe(provider, name);
  if (recipe.kind === 'fromScope') throw unfitProvider(name, 'fromScope()');
  return new Binding(name, recipe, 'registered', registry.level);
}
