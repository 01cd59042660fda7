import type { Fake } from '../wiring/fake.js';

/** One call of `substitute`. It is a fake that is found in the async context, and not in a registry. */
export interface Substitution extends Fake {
  readonly key: object;
  /** The object, or the plain function, that takes the place of the key's provider. */
  readonly replacement: unknown;
  /** The substitution that this one was started inside of, for any key. */
  readonly outer: Substitution | undefined;
  /** For each forwarder that leads somewhere other than the bare replacement: where, and as of when. */
  targets: Map<object, { readonly target: unknown; readonly revision: number }> | undefined;
}

/** Forwarders read this before they look in the context, so that other keys pay nothing. */
export interface KeyHistory {
  wasSubstituted: boolean;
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

/** Every copy of the package shares this. */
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
