import type {
  AnyToken,
  ClassKey,
  ClassOfService,
  FieldNeeds,
  Needing,
  Provision,
  Resolvable,
} from '../definitions/types.js';
import type { Tip } from '../callable/messages.js';
import type { ClassOfMethodObject } from '../callable/types.js';

// A container's type gathers the keys that it provides and the keys that it needs, as two unions.
// Whatever the types cannot tell counts as provided, and is left to `validate()`.

type Known<Keys> = unknown extends Keys ? never : Keys;

/**
 * The keys that `X` needs directly, if it is a `Provision`, a declared class or function, `lazy` or
 * `current`.
 */
type NeedsOf<X> = X extends AnyToken
  ? never
  : X extends abstract new (...args: never[]) => infer Instance
    ? FieldNeeds<Instance>
    : X extends { readonly '~needs'?: Needing<infer Keys> }
      ? Known<Keys>
      : never;

// `ProvidedBy` and `NeededBy` are each deferred until both parameters are known, so that a
// declaration file can refer to them by name.

/** The key that `register(K, P)` provides. */
export type ProvidedBy<K, P> = [unknown, K] extends [P, Declared]
  ? K extends AnyToken
    ? K
    : never
  : K;

/** The keys that `register(K, P)` needs. */
export type NeededBy<K, P> = [unknown, K] extends [P, Declared]
  ? Exclude<K, AnyToken>
  : NeedsOfProvider<K, P>;

/** Registered with no provider, a method object or an injected function still provides itself. */
type Declared = Resolvable<unknown> | ClassOfMethodObject<unknown> | ClassOfService;

/** Under a `valueToken`, a class is a value. */
type NeedsOfProvider<K, P> = unknown extends P
  ? never
  : P extends Resolvable<unknown>
    ? P
    : P extends Provision<unknown>
      ? NeedsOf<P>
      : K extends { readonly kind: 'valueToken' }
        ? never
        : [K, P] extends [ClassKey, readonly (infer Keys)[]]
          ? Keys
          : P extends ClassOfMethodObject<unknown>
            ? P
            : NeedsOf<P>;

/**
 * The names that may be registered. A token whose name is typed as `string` could have any name.
 */
type NamesIn<Provided> = Provided extends string
  ? Provided
  : Provided extends AnyToken
    ? Provided['name']
    : never;

type TypedNamesIn<Provided> = Provided extends AnyToken
  ? string extends Provided['name']
    ? never
    : Provided['name']
  : never;

type Unprovided<Key, Provided> = Key extends string
  ? string extends Key
    ? never
    : Exclude<Key, NamesIn<Provided>>
  : Key extends AnyToken
    ? '~withoutDefault' extends keyof Key
      ? string extends Key['name']
        ? Exclude<Key, Provided>
        : Key['name'] extends TypedNamesIn<Provided>
          ? never
          : object extends Provided
            ? never
            : Key
      : never
    : Key extends ClassOfMethodObject<unknown>
      ? never
      : Key extends ClassKey
        ? Exclude<Key, Provided>
        : never;

type NeedsBelow<Key, Provided> = Key extends AnyToken | string
  ? never
  : Key extends Provided
    ? never
    : NeedsOf<Key>;

/**
 * The needed keys that have no provider. Each step goes on to the needs of the method objects found
 * so far, and the depth limit stops it in a lazy cycle.
 */
type Missing<Keys, Provided, Found = never, Depth extends 0[] = []> = [Keys] extends [never]
  ? Found
  : Depth['length'] extends 100
    ? Found
    : Missing<
        NeedsBelow<Keys, Provided>,
        Provided,
        Found | Unprovided<Keys, Provided>,
        [...Depth, 0]
      >;

/** The type that the compiler asks for, in place of a container, when a provider is missing. */
export interface NothingProvides<Keys> {
  readonly 'register a provider for': Keys;
}

/** `App`, unless a provider is missing. */
export type IfComplete<App, Provided, Needed> = unknown extends Provided
  ? App
  : [Missing<Needed, Provided>] extends [never]
    ? App
    : NothingProvides<Missing<Needed, Provided>> | Tip<'register a provider for it'>;

/** `true` if every registered name is a string literal type, and otherwise `boolean`. */
export type HasKnownNames<Provided> = string extends Provided ? boolean : true;
