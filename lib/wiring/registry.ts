import { isForeign } from '../binding/foreign.js';
import { isToken, type ObjectKey, type TokenKey } from '../binding/keys.js';
import { holdForUser, type Release } from '../binding/ownership.js';
import type { Reference } from '../binding/recipe.js';
import type { Binding } from './binding.js';
import type { BridgedBindings } from './bridged.js';
import { Clock } from './clock.js';

const NONE: readonly never[] = [];

/** What a container was told about one key. */
export class Entry {
  /** Set by a registration, which makes the key known by name. It tells one from another. */
  registered: object | undefined = undefined;
  /** The registration, then a copy's fake, then the overrides. The last one counts. */
  providers: readonly Binding[] = NONE;
  members: Map<string, Binding> | undefined = undefined;
  /** Middleware around a callable, or decorators around anything else. The first is outermost. */
  middleware: readonly Binding[] = NONE;
  /** Whether this container has handed out the very value, which a later change cannot reach. */
  delivered = false;
}

const BLANK = new Entry();

/** Given what a key's forwarder would lead to, returns what it leads to instead. */
export type Interceptor = (key: Reference, target: unknown, registry: Registry) => unknown;

/**
 * What one container was told. The registry of a copy holds only what differs from its original.
 * A chain of copies may be of any length, so nothing here recurses along it.
 */
export class Registry {
  readonly original: Registry | undefined;
  readonly level: number;
  readonly clock: Clock;
  readonly bridged: BridgedBindings | undefined;

  /** False while a copy is being set up, so that making one costs its original no plans. */
  inUse = false;
  /** This container's own start hooks. A copy runs none of its original's. */
  readonly hooks: Binding[] = [];
  /** This container's own. Its copies obey them too. */
  interceptors: readonly Interceptor[] = NONE;

  readonly #entries = new Map<ObjectKey, Entry>();
  /** Every token that was registered or used here. */
  readonly #tokens = new Map<string, TokenKey>();
  /** The keys whose default, or whose absence, somebody relies on. */
  #reliedOn: WeakSet<ObjectKey> | undefined = undefined;

  #heldValues: Map<Binding, Release> | undefined = undefined;
  #deliveredWithoutEntry: Set<ObjectKey> | undefined = undefined;

  constructor(original: Registry | undefined, bridged = original?.bridged) {
    this.original = original;
    this.level = original ? original.level + 1 : 0;
    this.clock = original?.clock ?? new Clock();
    this.bridged = bridged;
  }

  /** This container's own entry, to change. From now on, every plan counts as out of date. */
  edit(key: ObjectKey): Entry {
    if (this.inUse) this.clock.tick();
    return this.#ownEntry(key);
  }

  /** Makes a key known by name, and puts its provider, if any, beneath its fakes. */
  register(key: ObjectKey, binding: Binding | undefined): void {
    if (this.inUse) this.clock.tickForNewKey(key);
    const entry = this.#ownEntry(key);
    entry.registered ??= binding ?? {};
    if (!binding) return;
    entry.providers = [binding].concat(entry.providers);
    this.holdValueOf(binding);
  }

  addHooks(hooks: readonly Binding[]): void {
    this.clock.changes++;
    for (const hook of hooks) this.hooks.push(hook);
  }

  /** Keeps every container from closing the value that a binding was given, until it is released. */
  holdValueOf(binding: Binding): void {
    const release = 'given' in binding.recipe && holdForUser(binding.recipe.given);
    if (release) (this.#heldValues ??= new Map()).set(binding, release);
  }

  releaseValueOf(binding: Binding): void {
    this.#heldValues?.get(binding)?.();
    this.#heldValues?.delete(binding);
  }

  releaseValues(): void {
    for (const binding of this.#heldValues?.keys() ?? []) this.releaseValueOf(binding);
  }

  intercept(key: Reference, product: unknown): unknown {
    let target = product;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- It walks up from here.
    for (let registry: Registry | undefined = this; registry; registry = registry.original) {
      for (const interceptor of registry.interceptors) target = interceptor(key, target, this);
    }
    return target;
  }

  /** All that this container and its originals were told about a key. */
  entryOf(key: ObjectKey): Readonly<Entry> {
    let entry = this.#entries.get(key);
    for (let registry = this.original; registry; registry = registry.original) {
      const earlier = registry.#entries.get(key);
      if (earlier && entry) return this.#mergedEntry(key);
      entry ??= earlier;
    }
    return entry ?? BLANK;
  }

  /** Every key that this container or an original was told about, oldest first. */
  keys(): ObjectKey[] {
    const keys = this.lineage().flatMap((registry) =>
      [...registry.#entries]
        .filter(
          ([, entry]) => entry.registered || entry.providers.length + entry.middleware.length > 0,
        )
        .map(([key]) => key),
    );
    return this.original ? [...new Set(keys)] : keys;
  }

  names(): string[] {
    return this.keys().flatMap((key) =>
      isToken(key) && this.entryOf(key).registered ? key.name : [],
    );
  }

  /** The key here that a name or a decorator's id stands for. Anything else stands for itself. */
  identify(reference: Reference): Reference {
    const id = isForeign(reference) && reference.plain ? reference.id : reference;
    if (typeof id === 'string') {
      const token = this.tokenNamed(id);
      return token && this.entryOf(token).registered ? token : reference;
    }
    const isProvidedClass = id !== reference && this.entryOf(id as ObjectKey).providers.length > 0;
    return isProvidedClass ? (id as ObjectKey) : reference;
  }

  rememberToken(token: TokenKey): void {
    this.#tokens.set(token.name, token);
  }

  tokenNamed(name: string): TokenKey | undefined {
    let token = this.#tokens.get(name);
    for (let registry = this.original; registry && !token; registry = registry.original) {
      token = registry.#tokens.get(name);
    }
    return token;
  }

  /** Whether a different token of the same name was registered or used here. */
  hasNameClash(token: TokenKey): boolean {
    return (this.tokenNamed(token.name) ?? token) !== token;
  }

  markDelivered(key: ObjectKey): void {
    // An entry made here would put the key ahead of its place among the names.
    const entry = this.#entries.get(key);
    if (entry) entry.delivered = true;
    else (this.#deliveredWithoutEntry ??= new Set()).add(key);
  }

  isDelivered(key: ObjectKey): boolean {
    return (
      this.#entries.get(key)?.delivered === true || this.#deliveredWithoutEntry?.has(key) === true
    );
  }

  markReliedOn(key: ObjectKey): void {
    (this.#reliedOn ??= new WeakSet()).add(key);
  }

  isReliedOn(key: ObjectKey): boolean {
    if (!this.original) return this.#reliedOn?.has(key) === true;
    return this.lineage().some((registry) => registry.#reliedOn?.has(key));
  }

  /** The first container, then each copy down to this one. */
  lineage(): Registry[] {
    const lineage: Registry[] = [this];
    for (let each = this.original; each; each = each.original) lineage.push(each);
    return lineage.reverse();
  }

  #ownEntry(key: ObjectKey): Entry {
    let entry = this.#entries.get(key);
    if (!entry) {
      this.#entries.set(key, (entry = new Entry()));
      if (isToken(key)) this.rememberToken(key);
    }
    return entry;
  }

  #mergedEntry(key: ObjectKey): Readonly<Entry> {
    const merged = new Entry();
    const providers: Binding[] = [];
    for (const registry of this.lineage()) {
      const entry = registry.#entries.get(key);
      if (!entry) continue;
      merged.registered ??= entry.registered;
      for (const provider of entry.providers) providers.push(provider);
      if (entry.members) merged.members = new Map([...(merged.members ?? []), ...entry.members]);
      if (entry.middleware.length > 0) {
        merged.middleware = merged.middleware.concat(entry.middleware);
      }
    }
    merged.providers = providers;
    return merged;
  }
}
