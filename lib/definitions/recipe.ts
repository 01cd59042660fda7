import type { Lifetime } from './types.js';

/**
 * What a need points to: a key, or something that only a container can look up, such as a binding
 * or a `derived`.
 */
export type Reference = string | object;

/** When a consumer gets what it needs. */
export type Timing =
  /** The dependency is built before the consumer. */
  | { readonly lazy: false; readonly current?: undefined }
  /** `lazy(() => key)`: the consumer gets a forwarder, and the key is built at its first use. */
  | { readonly lazy: true; readonly current?: undefined }
  /** `current(key)`: the consumer gets a function, which uses the current scope at each call. */
  | { readonly lazy: true; readonly current: true };

/** Where a need goes, and whether it may be absent. */
export interface Receiver {
  /** The field, argument or member that receives it. */
  readonly label: string;
  /** The property that receives it, if that is a symbol. */
  readonly symbol?: symbol;
  readonly optional: boolean;
}

/** One thing that a recipe needs. */
export type Need = Receiver &
  Timing & {
    /** Reading this may run the function given to `lazy`, so wait until every module has loaded. */
    readonly key: Reference;
  };

/** The values for a recipe's needs, in the same order. */
export type Inputs = readonly unknown[];

/**
 * A lifetime that follows from the needs, as graph/lifetimes.ts says. Another installation may read
 * the recipe, so the value must stay as it is.
 */
export const FROM_NEEDS = 'derived';

/** Makes something that has state, so its container keeps it for a lifetime. */
export interface BuildRecipe {
  readonly kind:
    'factory' | 'class' | 'inversify' | 'decorator' | 'valueGroup' | 'partial' | 'stub';
  readonly needs: readonly Need[];
  readonly lifetime: Lifetime | typeof FROM_NEEDS;
  /**
   * Whether `build` returns a promise. If `true`, the build starts only where the caller can await
   * it. `'maybe'` means that this isn't known until `build` has run.
   */
  readonly async: boolean | 'maybe';
  readonly build: (...inputs: Inputs) => unknown;
  readonly dispose: ((instance: never) => unknown) | false | undefined;
  /** The class that it makes an instance of, if that is declared. */
  readonly Class?: object | undefined;
  /** True for a spy or an empty `partial`. */
  readonly onlyWatches?: boolean;
  /** For a spy: `build` without its check, since a replacement may lack the method it watches. */
  readonly buildOnReplacement?: BuildRecipe['build'];
  /** For middleware: the key that it wraps. Its state, such as a cache, depends on that key. */
  readonly wraps?: object;
}

/** Connects things and has no state, so it may be linked again whenever the wiring changes. */
export interface LinkRecipe {
  readonly kind:
    | 'value'
    | 'function'
    | 'alias'
    | 'derived'
    | 'group'
    | 'middleware'
    | 'hook'
    | Declaration['kind'];
  readonly needs: readonly Need[];
  readonly lifetime?: undefined;
  readonly wraps?: undefined;
  /** The linked function calls `inputs()` on every call, so that each call gets new transients. */
  readonly link: (inputs: () => Inputs) => unknown;
  /** The user's own value or function, where there is one. */
  readonly given?: unknown;
  /**
   * Throws if the inputs are unusable, so that the error comes from `resolve`, not a later call.
   */
  readonly check?: (inputs: Inputs) => unknown;
}

/** Makes nothing: each scope is given the value. */
export interface ScopeRecipe {
  readonly kind: 'fromScope';
  readonly needs: readonly Need[];
  readonly lifetime?: undefined;
  readonly wraps?: undefined;
}

/** How to make what a key resolves to. Every provider comes down to one of these. */
export type Recipe = (BuildRecipe | LinkRecipe | ScopeRecipe) & {
  /** For a decorator: what it returns is only borrowed, and must be left open. */
  readonly lends?: true;
};

/** All that a container knows of a method object, a `Service` or a function with needs. */
export interface Declaration extends LinkRecipe {
  readonly kind: 'methodObject' | 'service' | 'injected' | 'method';
  readonly name: string;
  /** Whether the user's code for it is declared `async`. */
  readonly isAsync?: boolean;
  readonly params: readonly string[];
  readonly options: readonly { readonly name: string; readonly required: boolean }[];
}

/** This is a registered symbol, so two installations can read each other's declarations. */
export const DECLARATION = Symbol.for('callwire.declaration');

export function declarationOf(value: unknown): Declaration | undefined {
  return typeof value === 'function'
    ? (value as { [DECLARATION]?: Declaration })[DECLARATION]
    : undefined;
}

export function needOf(label: string, key: Reference): Need {
  return { label, key, optional: false, lazy: false };
}

/** The need that an alias stands for. */
export function aliasedBy(recipe: Recipe): Need | undefined {
  return recipe.kind === 'alias' ? recipe.needs[0] : undefined;
}
