import { groupRecipe, wrappedRecipe } from '../binding/compose.js';
import { isForeign } from '../binding/foreign.js';
import { isGroup, isObjectKey, isToken, type ObjectKey, type TokenKey } from '../binding/keys.js';
import { needOf, type Reference } from '../binding/recipe.js';
import { Binding, defaultBinding } from './binding.js';
import type { Bridge } from '../inversify/bridge.js';

/** What one container was told about one key. */
class Entry {
  /** Whether the key was registered, which makes it known by name. */
  listed = false;
  /** The registration, then a copy's fake, then the overrides. The last one counts. */
  providers: Binding[] = [];
  members: Map<string, Binding> | undefined = undefined;
  middleware: Binding[] | undefined = undefined;
}

/** Counts the changes to a container and its copies. Whatever is cached says when it was true. */
export interface Clock {
  now: number;
}

/**
 * Says what provides each key right now. The registry of a copy holds only what differs, and asks
 * its original for the rest.
 */
export class Registry {
  readonly original: Registry | undefined;
  readonly level: number;
  readonly clock: Clock;
  readonly bridge: Bridge | undefined;

  /** False while a copy is being set up, so that making one costs its original no plans. */
  inUse = false;

  readonly #entries = new Map<ObjectKey, Entry>();
  /** Every token that was registered or used here. */
  readonly #tokens = new Map<string, TokenKey>();
  /** The keys whose default, or whose absence, somebody relies on. */
  #handedOut: Set<Reference> | undefined;

  constructor(original: Registry | undefined, bridge = original?.bridge) {
    this.original = original;
    this.level = original ? original.level + 1 : 0;
    this.clock = original?.clock ?? { now: 0 };
    this.bridge = bridge;
  }

  /** The entry to change. From now on, every cached plan counts as out of date. */
  edit(key: ObjectKey): Entry {
    if (this.inUse) this.clock.now++;
    let entry = this.#entries.get(key);
    if (!entry) {
      this.#entries.set(key, (entry = new Entry()));
      if (isToken(key)) this.meet(key);
    }
    return entry;
  }

  meet(token: TokenKey): void {
    this.#tokens.set(token.name, token);
  }

  handOut(key: Reference): void {
    (this.#handedOut ??= new Set()).add(key);
  }

  wasHandedOut(key: ObjectKey): boolean {
    return this.#handedOut?.has(key) === true || this.original?.wasHandedOut(key) === true;
  }

  tokenNamed(name: string): TokenKey | undefined {
    return this.#tokens.get(name) ?? this.original?.tokenNamed(name);
  }

  /** Whether a different token of the same name has met this container. */
  hasRival(token: TokenKey): boolean {
    return (this.tokenNamed(token.name) ?? token) !== token;
  }

  isListed(key: ObjectKey): boolean {
    return this.#entries.get(key)?.listed === true || this.original?.isListed(key) === true;
  }

  /** The registered token that a name stands for. Anything else stands for itself. */
  identify(reference: Reference): Reference {
    const name = isForeign(reference) && reference.plain ? reference.id : reference;
    const token = typeof name === 'string' ? this.tokenNamed(name) : undefined;
    return token && this.isListed(token) ? token : reference;
  }

  /** Every key that this container or an original was told about, oldest first. */
  keys(): ObjectKey[] {
    const own = [...this.#entries]
      .filter(([, entry]) => entry.listed || entry.providers.length > 0 || entry.middleware)
      .map(([key]) => key);
    return this.original ? [...new Set([...this.original.keys(), ...own])] : own;
  }

  names(): string[] {
    return this.keys().flatMap((key) => (isToken(key) && this.isListed(key) ? key.name : []));
  }

  /** What provides `id` now, with its middleware around it. */
  bindingOf(id: Reference): Binding | undefined {
    if (id instanceof Binding) return id;
    if (isForeign(id)) return this.bridge?.bindingOf(id);
    if (!isObjectKey(id)) return undefined;

    const provider = this.#topProvider(id) ?? this.#fallback(id);
    const middleware = this.middlewareOf(id);
    if (!provider || middleware.length === 0) return provider;
    const layers = middleware.map((layer, index) => needOf(`middleware ${index + 1}`, layer));
    return new Binding(id, wrappedRecipe(needOf('', provider), layers), provider.origin);
  }

  /** All that provides a key, the one that counts last. */
  providersOf(key: ObjectKey): readonly Binding[] {
    return joined(this.original?.providersOf(key), this.#entries.get(key)?.providers);
  }

  membersOf(group: ObjectKey): readonly (readonly [string, Binding])[] {
    const own = this.#entries.get(group)?.members;
    return joined(this.original?.membersOf(group), own && [...own]);
  }

  hasMember(group: ObjectKey, name: string): boolean {
    const own = this.#entries.get(group)?.members;
    return own?.has(name) === true || this.original?.hasMember(group, name) === true;
  }

  middlewareOf(key: ObjectKey): readonly Binding[] {
    return joined(this.original?.middlewareOf(key), this.#entries.get(key)?.middleware);
  }

  /** Whether scopes supply this token. A fake does not change that: the app still provides it. */
  isFromScope(token: TokenKey): boolean {
    let registered = false;
    for (const { recipe, origin } of this.providersOf(token)) {
      if (recipe.kind === 'fromScope') return true;
      registered ||= origin === 'registered';
    }
    return !registered && token.default?.kind === 'fromScope';
  }

  /** A registry of its own with the same wiring, less the overrides. */
  flattened(): Registry {
    const flat = new Registry(undefined, this.bridge);
    const adopt = ({ key, name, recipe, origin }: Binding) =>
      new Binding(key ?? name, recipe, origin);
    for (const key of this.keys()) {
      const entry = flat.edit(key);
      const members = this.membersOf(key);
      const middleware = this.middlewareOf(key);
      entry.listed = this.isListed(key);
      entry.providers = this.providersOf(key)
        .filter(({ fakes }) => fakes.length === 0)
        .map(adopt);
      if (members.length > 0) entry.members = new Map(members.map(([n, m]) => [n, adopt(m)]));
      if (middleware.length > 0) entry.middleware = middleware.map(adopt);
    }
    return flat;
  }

  #topProvider(key: ObjectKey): Binding | undefined {
    const own = this.#entries.get(key)?.providers.at(-1);
    return own ?? (this.original && this.original.#topProvider(key));
  }

  #fallback(key: ObjectKey): Binding | undefined {
    if (isGroup(key)) {
      const members = this.membersOf(key).map(([name, member]) => needOf(name, member));
      const origin = members.length > 0 ? 'registered' : 'default';
      return new Binding(key, groupRecipe(key.name, members), origin);
    }
    // A listed token is published to the inversify container, so asking there would be circular.
    const bridged = isToken(key) && !this.isListed(key) ? this.bridge?.bindingOf(key) : undefined;
    return bridged ?? defaultBinding(key);
  }
}

const NONE: readonly never[] = [];

function joined<T>(first: readonly T[] = NONE, second: readonly T[] = NONE): readonly T[] {
  if (second.length === 0) return first;
  return first.length === 0 ? second : [...first, ...second];
}
