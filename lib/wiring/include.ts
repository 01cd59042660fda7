import { isGroup, isMethodOfKey, nameOfKey, type ObjectKey } from '../definitions/keys.js';
import { aliasedBy } from '../definitions/recipe.js';
import {
  addedTwice,
  alreadyDelivered,
  alreadyResolved,
  fakedTwice,
  otherInversify,
  registeredTwice,
} from '../errors/wiring.js';
import { Binding } from './binding.js';
import { keyIn } from './changes.js';
import { isWholeFakeOfCopy } from './entry.js';
import { Registry } from './registry.js';

/** What an included container (the feature) adds to its host for one key. */
interface Addition {
  readonly key: ObjectKey;
  readonly registered: object | undefined;
  readonly providers: readonly Binding[];
  readonly members: readonly Binding[];
  readonly middleware: readonly Binding[];
}

/** A feature that has passed its checks. */
export interface Inclusion {
  readonly additions: readonly Addition[];
  readonly hooks: readonly Binding[];
}

export function checkInclusion(host: Registry, feature: Registry): Inclusion {
  if (feature.bridged && !feature.bridged.bridge.equals(host.bridged?.bridge)) {
    throw otherInversify();
  }
  return {
    additions: feature.keys().map((key) => checkAddition(host, feature, keyIn(host, key))),
    hooks: hooksOf(feature).filter((hook) => !host.hasHook(hook)),
  };
}

export function include(host: Registry, { additions, hooks }: Inclusion): void {
  const adopt = (binding: Binding): Binding => {
    const adopted = new Binding(binding, binding.recipe, binding.origin, host.level);
    adopted.first = binding.first;
    host.claimValueOf(adopted);
    return adopted;
  };

  for (const { key, registered, providers, members, middleware } of additions) {
    const entry = host.edit(key);
    entry.registered ??= registered;
    entry.providers = [...entry.providers, ...providers.map(adopt)].sort(
      (a, b) => rankOf(a) - rankOf(b),
    );
    entry.middleware = entry.middleware.concat(middleware.map(adopt));
    for (const member of members) (entry.members ??= new Map()).set(member.name, adopt(member));
  }
  for (const hook of hooks) host.addHook(adopt(hook));
}

/** A new, independent registry with the same wiring as `registry`, but without its overrides. */
export function freshRegistry(registry: Registry): Registry {
  const fresh = new Registry(undefined, registry.bridged);
  const additions = registry.keys().map((key) => checkAddition(fresh, registry, key));
  include(fresh, { additions, hooks: hooksOf(registry) });
  return fresh;
}

function checkAddition(host: Registry, feature: Registry, key: ObjectKey): Addition {
  const [ours, theirs, name] = [host.entryOf(key), feature.entryOf(key), nameOfKey(key)];
  const [ourProviders, theirProviders] = [host, feature].map((registry) =>
    registry.allProvidersOf(key).filter(({ fakes }) => fakes.length === 0),
  ) as [Binding[], Binding[]];
  const providers = lacking(ourProviders, theirProviders);
  const members = [...(theirs.members?.values() ?? [])].filter(
    ({ name, first }) => ours.members?.get(name)?.first !== first,
  );
  const middleware = lacking(ours.middleware, theirs.middleware);

  const isRegisteredTwice =
    ours.registered && theirs.registered && ours.registered !== theirs.registered;
  if (isRegisteredTwice && !isGroup(key) && !(isMethodOfKey(key) && providers.length === 0)) {
    throw registeredTwice(name);
  }
  if (isFakedTwice(ourProviders, theirProviders)) throw fakedTwice(name);
  if (providers.length > 0 && host.isReliedOn(key)) throw alreadyResolved(name, 'Register');
  const clash = members.find((member) => ours.members?.has(member.name));
  if (clash) throw addedTwice(name, clash.name);
  if (members.length + middleware.length > 0 && host.isDelivered(key)) {
    throw alreadyDelivered(name, members.length > 0 ? 'Add' : 'Wrap');
  }
  return { key, registered: theirs.registered, providers, members, middleware };
}

/**
 * The bindings in `theirs` that `ours` lacks. Comparing by `first` means that a feature which is
 * included by several routes counts once.
 */
function lacking(ours: readonly Binding[], theirs: readonly Binding[]): Binding[] {
  if (theirs.length === 0) return [];
  const present = new Set(ours.map(({ first }) => first));
  return theirs.filter(({ first }) => !present.has(first));
}

/**
 * Whether the host and the feature fake the same key differently. It is no clash if the feature was
 * copied from a container that had the host's fake.
 */
function isFakedTwice(ours: readonly Binding[], theirs: readonly Binding[]): boolean {
  const arriving = lacking(ours, theirs).findLast(isWholeFakeOfCopy);
  const hidden = lacking(theirs, ours).findLast(({ origin }) => origin === 'overridden');
  if (!arriving || !hidden) return false;
  // The same value, or an alias of the same key, is no clash.
  const [a, b] = [arriving, hidden].map(({ recipe }) =>
    'given' in recipe ? recipe.given : (aliasedBy(recipe)?.key ?? recipe),
  );
  return !Object.is(a, b);
}

function hooksOf(registry: Registry): Binding[] {
  return registry.lineage().flatMap(({ hooks }) => hooks);
}

/** The registration, then the fakes of copies, then the overrides. */
function rankOf({ origin, fakes }: Binding): number {
  return origin === 'registered' ? 0 : 1 + fakes.length;
}
