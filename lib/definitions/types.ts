import type { AnyFunction, Callable, ClassOfMethodObject } from '../callable/types.js';

/**
 * Carries the keys that a provider needs, for `complete` to read. No member uses `_Keys`, so
 * providers with different needs stay assignable to each other.
 */
export interface Needing<_Keys> {
  readonly '~keys'?: never;
}

/** Something that resolves to a `T`: a token, an `injected` function, `optional` or `lazy`. */
export interface Resolvable<T, Needed = unknown> {
  readonly '~needs'?: Needing<Needed>;
  readonly '~resolves': T;
}

/** What every kind of token has. */
export interface AnyToken<T = unknown> extends Resolvable<T> {
  /** The function that declared it. */
  readonly kind: 'token' | 'objectToken' | 'valueToken' | 'group' | 'valueGroup';
  /** The name in errors and graphs, and for calls by name. */
  readonly name: string;
  /**
   * The inversify id, as in `@inject(Notifier.id)`. It is a class, so inversify's `get` can infer
   * the type of its result.
   */
  readonly id: new () => T;
}

/** Marks a token that was declared without a default, so that `complete` asks for its provider. */
export interface WithoutDefault {
  readonly '~withoutDefault'?: true;
}

/** A token, with its name as a type if that was given. */
export type Named<T, Name extends string> = string extends Name ? T : T & { readonly name: Name };

/** A key that resolves to a function of type `F`. */
export interface Token<F extends AnyFunction> extends AnyToken<F> {
  readonly kind: 'token';
  readonly '~accepts': (provided: F) => void;
}

/** A key that resolves to the very value that provides it. */
export interface ValueToken<T> extends AnyToken<T> {
  readonly kind: 'valueToken';
  readonly '~accepts': (provided: T) => void;
}

/** A key that resolves to a stand-in for whatever object provides it. */
export interface ObjectToken<T extends object> extends AnyToken<T> {
  readonly kind: 'objectToken';
  readonly '~accepts': (provided: T) => void;
}

/** A token of one of the kinds `Kind`, for a signature that takes several. */
export interface TokenOf<T, Kind extends AnyToken['kind']> extends AnyToken<T> {
  readonly kind: Kind;
  readonly '~accepts': (provided: T) => void;
}

/** What can be handed over, ready made, for a token: a `T`, or for a `token` any callable. */
export type Given<T, Kind> = Kind extends 'token'
  ? T[] extends (infer F extends AnyFunction)[]
    ? Callable<F>
    : never
  : T;

/** A key that resolves to its members by name, in the order added. Each member is a `T`. */
export interface ValueGroup<T> extends AnyToken<ReadonlyMap<string, T>> {
  readonly kind: 'valueGroup';
  readonly '~member': (member: T) => void;
}

/** A key that resolves to one function, which calls every member. Each member is an `F`. */
export interface Group<F extends AnyFunction> extends AnyToken<
  (...args: Parameters<F>) => GroupResult<ReturnType<F>>
> {
  readonly kind: 'group';
  readonly '~member': (member: F) => void;
}

/** A group of one of the kinds `Kind`, whose members are each a `T`. */
export interface GroupOf<T, Kind extends AnyToken['kind']> extends AnyToken {
  readonly kind: Kind;
  readonly '~member': (member: T) => void;
}

/** The members' results by name. It is a promise only when some member returns one. */
export type GroupResult<R> = [Extract<R, PromiseLike<unknown>>] extends [never]
  ? Record<string, R>
  : Record<string, Awaited<R>> | Promise<Record<string, Awaited<R>>>;

/** A class made with `Service`. */
export type ClassOfService = abstract new (...args: never[]) => {
  readonly '~collaborators': PropertyKey;
};

/** A plain class, abstract or not, as a key that resolves to a `T`. */
export type ClassKey<T = object> = (abstract new (...args: never[]) => T) & {
  readonly '~methodObject'?: never;
  readonly '~service'?: never;
};

/** What can be registered, overridden and resolved. */
export type Key = string | Resolvable<unknown> | (abstract new (...args: never[]) => object);

/** A key that resolves to something other than a forwarding function. */
export type ValueKey = { readonly kind: 'objectToken' | 'valueToken' | 'valueGroup' } | ClassKey;

/**
 * A key that resolves to a `T`. A string name has no type, so it is accepted only if `T` is
 * `unknown` or `any`.
 */
export type KeyOf<T> =
  Resolvable<T> | ClassOfMethodObject<T> | ClassKey<T> | (unknown extends T ? string : never);

/** A key for each argument of a constructor. */
export type KeysOf<Args> = Readonly<{ [I in keyof Args]: KeyOf<Args[I]> }>;

export type ListAdvice = 'List a key for each argument of the constructor';

/** The keys in a list. */
export type Listed<List> = List extends readonly (infer Keys)[] ? Keys : never;

/** A key that resolves to a function. */
export type CallableKey =
  string | ResolvesToFunction | ClassOfMethodObject<unknown> | ClassOfService;

export interface ResolvesToFunction extends Resolvable<AnyFunction> {
  readonly kind?: 'token' | 'group';
}

type WithoutKeys<T, K extends PropertyKey> = T extends object
  ? [K & keyof T] extends [never]
    ? T
    : { [P in keyof T as P extends K ? never : P]: T[P] }
  : T;

/** The arguments of a `Service`'s constructor, without the options that replace collaborators. */
export type ServiceArguments<C> = C extends abstract new (...args: infer A) => {
  readonly '~collaborators': infer K extends PropertyKey;
}
  ? { [I in keyof A]: A[I] extends infer Argument ? WithoutReplacements<Argument, K> : never }
  : never;

/**
 * Removes the collaborators `K` from the options argument. They are always optional there, which
 * distinguishes the options from a param that has properties with the same names.
 */
type WithoutReplacements<T, K extends PropertyKey> = T extends object
  ? [K] extends [keyof T]
    ? Partial<Pick<T, K>> extends Pick<T, K>
      ? [Exclude<keyof T, K>] extends [never]
        ? Record<string, never>
        : WithoutKeys<T, K>
      : T
    : T
  : T;

/** What a key resolves to. `Names` holds the types of the names that a container knows. */
export type Resolved<K, Names = object> =
  K extends Resolvable<infer T>
    ? T
    : K extends ClassOfMethodObject<infer F>
      ? F
      : K extends ClassOfService
        ? (...args: ServiceArguments<K>) => InstanceType<K>
        : K extends abstract new (...args: never[]) => infer Instance
          ? Instance
          : K extends keyof Names
            ? Names[K]
            : unknown;

/** A record of keys, such as the `{ db: Db }` of a `factory`. */
export type Needs = Record<string, Key>;

export type NeedsAdvice = 'Start with a record of keys, such as { db: Db }';

/** A record of keys, with each key replaced by what it resolves to. */
export type Collaborators<N> = { readonly [K in keyof N]: Resolved<N[K]> };

/** The keys among the fields of a method object or a `Service`. */
export type FieldNeeds<Instance> = Instance extends { readonly '~fields': () => infer F }
  ? Extract<F[keyof F], Key>
  : never;

/** Tells a container how to make a `T`. It comes from `factory`, `construct` or `fromScope`. */
export interface Provision<T, Needed = unknown> {
  readonly '~needs'?: Needing<Needed>;
  readonly '~makes': T;
}

/** What can provide a `token<F>`: a callable, an alias, or a way to make a callable. */
export type Provider<F extends AnyFunction = AnyFunction> =
  Callable<F> | Resolvable<F> | Provision<Callable<F>>;

/** What can provide a `valueToken<T>`: the value, an alias, or a way to make the value. */
export type ValueProvider<T> = T | Resolvable<T> | Provision<T>;

/**
 * What can provide an `objectToken<T>` or a class key: the object, an alias, a way to make the
 * object, or a class to construct.
 */
export type ObjectProvider<T> = T | Resolvable<T> | Provision<T> | (new () => T);

/**
 * What can provide a member of a `valueGroup<T>`. A plain class is constructed, so the member is
 * its instance and never the class itself.
 */
export type MemberProvider<T> =
  Exclude<T, ClassKey> | Resolvable<T> | Provision<T> | (new () => T) | ClassOfMethodObject<T>;

/** How long an instance is kept: for the container's life, for one scope, or not at all. */
export type Lifetime = 'singleton' | 'scoped' | 'transient';

/** The options of `factory` and `construct`. */
export interface BuildOptions<T> {
  /** How long an instance is kept. The default is `'singleton'`. */
  readonly lifetime?: Lifetime | undefined;
  /**
   * Closes an instance, in place of its own `Symbol.asyncDispose` or `Symbol.dispose`. `false` says
   * that it is only borrowed, and must be left open.
   */
  readonly dispose?: ((instance: T) => unknown) | false | undefined;
}
