import type { Fake } from '../wiring/fake.js';

/** One call of `substitute`: a fake that lives in the async context instead of a registry. */
export interface Substitution {
  /** It stays active until the decorators that were made for the replacement are closed. */
  readonly fake: Fake;
  /** Whether the code that this substitution is for has settled. */
  isOver: boolean;
  readonly key: object;
  /** The object, or the plain function, that takes the place of the key's provider. */
  readonly replacement: unknown;
  /** The enclosing substitution, which may be for a different key. */
  readonly outer: Substitution | undefined;
  /**
   * Caches each forwarder's target, which is the replacement with any middleware, decorators and
   * tracing around it, and the clock time at which that target was valid.
   */
  targets: Map<object, { readonly target: unknown; readonly revision: number }> | undefined;
}

/**
 * What has happened to one key, in any container. Forwarders check it before they read the async
 * context, so a key that was never substituted doesn't pay for that read.
 */
export interface KeyHistory {
  wasSubstituted: boolean;
  /** For each singleton that got an object from the key while it was built: the members it used. */
  taken?: Map<string, Set<string>>;
  /** Warns of such a singleton. Until `substitute` sets this, none of them has missed anything. */
  warn?: (singleton: string, members: ReadonlySet<string>) => void;
}

/** The part of an `AsyncLocalStorage` that is used. */
export interface Storage<Store> {
  getStore(): Store | undefined;
  run<T>(store: Store | undefined, fn: () => T): T;
}

interface Substitutions {
  /** It is `undefined` until `substitute` is first called. */
  storage: Storage<Substitution> | undefined;
  readonly histories: WeakMap<object, KeyHistory>;
}

const shared = globalThis as unknown as Partial<Record<symbol, Substitutions>>;

/** Every installation of the package shares this. */
export const substitutions = (shared[Symbol.for('callwire.substitutions')] ??= {
  storage: undefined,
  histories: new WeakMap(),
});

export function historyOfKey(key: object): KeyHistory {
  let history = substitutions.histories.get(key);
  if (!history) substitutions.histories.set(key, (history = { wasSubstituted: false }));
  return history;
}

/** The innermost substitution of `key` that the caller is inside of, even if that has ended. */
export function substitutionOf(key: unknown): Substitution | undefined {
  let substitution = substitutions.storage?.getStore();
  while (substitution && substitution.key !== key) substitution = substitution.outer;
  return substitution;
}

/** Runs `fn` outside the substitutions that `isLeft` picks. The others stay in force. */
export function leaving<T>(isLeft: (substitution: Substitution) => boolean, fn: () => T): T {
  const { storage } = substitutions;
  const without = (substitution: Substitution | undefined): Substitution | undefined => {
    if (!substitution) return undefined;
    const outer = without(substitution.outer);
    if (isLeft(substitution)) return outer;
    // Inherit, and don't clone, so that `isOver` shows through when the substitution ends.
    const relinked = () => Object.create(substitution, { outer: { value: outer } }) as Substitution;
    return outer === substitution.outer ? substitution : relinked();
  };
  const inForce = storage?.getStore();
  const kept = without(inForce);
  return storage && kept !== inForce ? storage.run(kept, fn) : fn();
}
