import { isForeign } from '../definitions/foreign.js';
import { isToken, type ObjectKey, type TokenKey } from '../definitions/keys.js';
import { claimForUser, type Release } from '../definitions/ownership.js';
import type { Reference } from '../definitions/recipe.js';
import type { Vertex } from '../graph/vertex.js';
import type { Binding } from './binding.js';
import type { BridgedBindings } from './bridged.js';
import { Clock } from './clock.js';
import { Entry, mergeEntries } from './entry.js';
import { Inheritance, type Heir } from './inheritance.js';

const BLANK = new Entry();
const NO_INTERCEPTORS: readonly Interceptor[] = [];

/** A registry that has interceptors lists this among its keys, so that its copies find them. */
const INTERCEPTORS = Symbol('interceptors');

/**
 * How tracing gets around everything in a container. It takes the function or object of a key, or
 * of a part such as a middleware, and returns the one that callers get instead.
 */
export type Interceptor = (vertex: Vertex, target: unknown, registry: Registry) => unknown;

/** One container's wiring. A copy's registry holds only what differs from its original. */
export class Registry implements Heir {
  readonly original: Registry | undefined;
  readonly level: number;
  readonly clock: Clock;
  readonly bridged: BridgedBindings | undefined;
  /** This container's own start hooks. A copy runs none of its original's. */
  readonly hooks: Binding[] = [];

  /**
   * False while a copy is being set up, so that the setup doesn't invalidate the original's plans.
   */
  inUse = false;
  hasCopies = false;

  readonly #inheritance: Inheritance<Registry>;
  readonly #entries = new Map<ObjectKey, Entry>();
  /** Every token that was registered or used here. */
  readonly #tokens = new Map<string, TokenKey>();
  /**
   * Caches this container's entry for a key merged with its originals' entries. An item is stale
   * once the clock's `editsOfOriginals` has changed.
   */
  #merged: Map<ObjectKey, { entry: Entry; editsOfOriginals: number }> | undefined = undefined;
  #interceptors = NO_INTERCEPTORS;
  #hooksByFirst: Set<Binding> | undefined = undefined;
  #claims: Map<Binding, Release> | undefined = undefined;
  /** The keys whose default has been used, or that a consumer has found to be missing. */
  #reliedOn: WeakSet<ObjectKey> | undefined = undefined;
  #deliveredWithoutEntry: Set<ObjectKey> | undefined = undefined;

  constructor(original: Registry | undefined, bridged = original?.bridged) {
    this.original = original;
    this.level = original ? original.level + 1 : 0;
    this.clock = original?.clock ?? new Clock();
    this.bridged = bridged;
    this.#inheritance = new Inheritance<Registry>(this, original && original.#inheritance);
    if (original) original.hasCopies = true;
  }

  hasOwn(key: unknown): boolean {
    if (key === INTERCEPTORS) return this.#interceptors !== NO_INTERCEPTORS;
    return typeof key === 'string' ? this.#tokens.has(key) : this.#entries.has(key as ObjectKey);
  }

  ownKeys(): unknown[] {
    return [
      ...this.#entries.keys(),
      ...this.#tokens.keys(),
      ...(this.hasOwn(INTERCEPTORS) ? [INTERCEPTORS] : []),
    ];
  }

  /** Returns this container's own entry for the caller to change, and invalidates every plan. */
  edit(key: ObjectKey): Entry {
    if (this.inUse) this.clock.tick();
    return this.#entryToChange(key);
  }

  /** Makes a key known by name, and puts its provider, if any, beneath its fakes. */
  register(key: ObjectKey, binding: Binding | undefined): void {
    if (this.inUse) this.clock.tickForNewKey(key);
    const entry = this.#entryToChange(key);
    entry.registered ??= binding ?? {};
    if (!binding) return;
    entry.providers = [binding].concat(entry.providers);
    this.claimValueOf(binding);
  }

  addHook(hook: Binding): void {
    this.clock.changes++;
    this.hooks.push(hook);
    (this.#hooksByFirst ??= new Set()).add(hook.first);
  }

  /** Whether this registry or an original has the hook already, through any `include`. */
  hasHook({ first }: Binding): boolean {
    return this.lineage().some((registry) => registry.#hooksByFirst?.has(first));
  }

  /** Stops any container from closing a value that the user supplied, until it is released. */
  claimValueOf(binding: Binding): void {
    const release = 'given' in binding.recipe && claimForUser(binding.recipe.given);
    if (release) (this.#claims ??= new Map()).set(binding, release);
  }

  releaseValueOf(binding: Binding): void {
    this.#claims?.get(binding)?.();
    this.#claims?.delete(binding);
  }

  releaseValues(): void {
    for (const binding of this.#claims?.keys() ?? []) this.releaseValueOf(binding);
  }

  /** Adds an interceptor, which copies obey too, and returns the function that takes it out. */
  addInterceptor(interceptor: Interceptor): () => void {
    const use = (interceptors: readonly Interceptor[]) => {
      this.#interceptors = interceptors;
      this.#noteAddition();
      this.clock.tick();
    };
    use([...this.#interceptors, interceptor]);
    return () => {
      use(this.#interceptors.filter((other) => other !== interceptor));
    };
  }

  get isIntercepted(): boolean {
    return this.#nearestWith(INTERCEPTORS) !== undefined;
  }

  intercept(vertex: Vertex, product: unknown): unknown {
    let target = product;
    for (
      let each = this.#nearestWith(INTERCEPTORS);
      each;
      each = each.#inheritance.originalWith(INTERCEPTORS)
    ) {
      for (const interceptor of each.#interceptors) target = interceptor(vertex, target, this);
    }
    return target;
  }

  /**
   * The merged entry for a key, from this container and its originals. Fakes that are permanently
   * hidden are left out.
   */
  entryOf(key: ObjectKey): Readonly<Entry> {
    const own = this.#entries.get(key);
    if (!this.original) return own ?? BLANK;
    // Most copies are made straight from the first container, and leave most keys alone.
    if (!own && this.level === 1) return this.original.#entries.get(key) ?? BLANK;
    const nearest = this.#nearestWith(key);
    if (!nearest) return BLANK;
    const original = nearest.#inheritance.originalWith(key);
    if (!original) return nearest.#entries.get(key) as Entry;
    // Cache the original's merge first, so that it can be reused when the nearest entry changes.
    original.#mergedEntry(key);
    return nearest.#mergedEntry(key);
  }

  /** Every provider that this container and its originals have for a key, hidden or not. */
  allProvidersOf(key: ObjectKey): Binding[] {
    const lists = [];
    for (let each = this.#nearestWith(key); each; each = each.#inheritance.originalWith(key)) {
      lists.push((each.#entries.get(key) as Entry).providers);
    }
    return lists.reverse().flat();
  }

  /** Every key that this container or an original was told about, oldest first. */
  keys(): ObjectKey[] {
    const known = this.original ? this.#inheritance.all() : this.#entries;
    return ([...known.keys()] as ObjectKey[]).filter((key) => {
      if (Object(key) !== key) return false;
      const { registered, providers, middleware } = this.entryOf(key);
      return registered ?? providers.length + middleware.length > 0;
    });
  }

  names(): string[] {
    return this.keys().flatMap((key) =>
      isToken(key) && this.entryOf(key).registered ? key.name : [],
    );
  }

  /**
   * The registered key that a name, or the id in an inversify annotation, refers to. Any other
   * reference is returned unchanged.
   */
  identify(reference: Reference): Reference {
    const id = isForeign(reference) && reference.plain ? reference.id : reference;
    if (typeof id === 'string') {
      const token = this.tokenNamed(id);
      return token && this.entryOf(token).registered ? token : reference;
    }
    const isProvidedClass =
      id !== reference && Object(id) === id && this.entryOf(id as ObjectKey).providers.length > 0;
    return isProvidedClass ? (id as ObjectKey) : reference;
  }

  rememberToken(token: TokenKey): void {
    if (!this.#tokens.has(token.name)) this.#noteAddition();
    this.#tokens.set(token.name, token);
  }

  tokenNamed(name: string): TokenKey | undefined {
    const own = this.#tokens.get(name);
    if (own || !this.original) return own;
    // Most copies are made straight from the first container, and need no search.
    const nearest = this.level === 1 ? this.original : this.#inheritance.originalWith(name);
    return nearest && nearest.#tokens.get(name);
  }

  /** Whether a different token of the same name was registered or used here. */
  hasNameClash(token: TokenKey): boolean {
    return (this.tokenNamed(token.name) ?? token) !== token;
  }

  markDelivered(key: ObjectKey): void {
    // Don't create an entry here: `names()` lists keys in the order that their entries were made.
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

  #nearestWith(key: unknown): Registry | undefined {
    return this.hasOwn(key) ? this : this.#inheritance.originalWith(key);
  }

  #noteAddition(): void {
    if (this.hasCopies) this.#inheritance.noteAddition();
  }

  #entryToChange(key: ObjectKey): Entry {
    if (this.hasCopies) this.clock.editsOfOriginals++;
    this.#merged?.delete(key);
    let entry = this.#entries.get(key);
    if (!entry) {
      this.#entries.set(key, (entry = new Entry()));
      this.#noteAddition();
      if (isToken(key)) this.rememberToken(key);
    }
    return entry;
  }

  /**
   * Merges the entries for a key that this registry holds. It walks up the originals only until it
   * finds a cached merge that is still valid.
   */
  #mergedEntry(key: ObjectKey): Readonly<Entry> {
    const { editsOfOriginals } = this.clock;
    const entries: Entry[] = [];
    for (
      let each = this as Registry | undefined;
      each;
      each = each.#inheritance.originalWith(key)
    ) {
      const merged = each.#merged?.get(key);
      const isCurrent = merged?.editsOfOriginals === editsOfOriginals;
      entries.push(isCurrent ? merged.entry : (each.#entries.get(key) as Entry));
      if (isCurrent) break;
    }
    if (entries.length === 1) return entries[0] as Entry;
    const entry = mergeEntries(entries.reverse());
    (this.#merged ??= new Map()).set(key, { entry, editsOfOriginals });
    return entry;
  }
}
