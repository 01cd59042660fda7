import type {
  CallableKey,
  ClassOfService,
  FieldNeeds,
  Key,
  KeysOf,
  Listed,
  ObjectProvider,
  Provider,
  Provision,
  Resolvable,
  Resolved,
  Rule,
  Tip,
  ValueKey,
  ValueProvider,
} from '../definitions/types.js';
import type { AnyFunction, Callable, FunctionOf, LastSignature } from '../callable/types.js';

// What the methods of a container take and give, worked out from the key.

/** Any string, written so that an editor still offers the registered names. */
type AnyName<Names> = (keyof Names & string) | (string & Record<never, never>);

export type KeyIn<Names> = AnyName<Names> | Exclude<Key, string>;
export type CallableKeyIn<Names> = AnyName<Names> | Exclude<CallableKey, string>;

/** `K`, unless all names are known and `K` is a literal that is not among them. */
export type Spelt<K, Names, AllKnown> = [AllKnown] extends [true]
  ? K extends string
    ? string extends K
      ? K
      : K extends keyof Names
        ? K
        : keyof Names & string
    : K
  : K;

/** The function that a callable key resolves to. An unknown name takes any arguments. */
export type FunctionFor<K, Names> =
  Resolved<K, Names> extends infer F extends AnyFunction ? F : (...args: unknown[]) => unknown;

/** What may provide the key `K`. `P` is what was passed, where that is known. */
export type ProviderFor<K, Names, P = unknown> = K extends {
  readonly kind: 'valueToken' | 'valueGroup';
}
  ? ValueProvider<Resolved<K>> | Tip<'To make the value with a function, use factory(needs, fn)'>
  : K extends ValueKey
    ? [P] extends [never]
      ? ObjectProvider<Resolved<K>>
      : [K, P] extends [new (...args: infer Args) => unknown, readonly unknown[]]
        ? KeysOf<Args> & Rule<'List a key for each argument of the constructor'>
        : ObjectProviderOrTip<Resolved<K>, P>
    : Resolved<K, Names> extends infer F extends AnyFunction
      ? Provider<K extends { readonly kind: string } ? F : LastSignature<F>>
      : K extends keyof Names
        ? ValueProvider<Names[K]>
        : Provider;

type ObjectProviderOrTip<T, P> = [P] extends [AnyFunction]
  ? Tip<'To make the object with a function, use factory(needs, fn)'>
  : [P] extends [new (...args: infer Args) => T]
    ? [] extends Args
      ? ObjectProvider<T>
      : Tip<'List the keys of its arguments: construct(Class, { args: [...] })'>
    : ObjectProvider<T>;

/**
 * A hint for two mistakes that the types can't tell apart: passing a function that returns the
 * callable, and passing a class whose constructor takes arguments.
 */
export type RegisterTip<K> = K extends ValueKey
  ? never
  : Tip<'To build it from other keys, use factory(needs, fn) or construct(Class, { args })'>;

/** What may come before a list of keys in `register`. `P` is what was passed. */
export type ClassFor<K, Names, P> = K extends { readonly kind: 'valueToken' | 'valueGroup' }
  ? Tip<'A valueToken takes a class as it is. For an instance, use construct(Class, { args })'>
  : [P] extends [new (...args: never[]) => unknown]
    ? K extends ValueKey
      ? new (...args: never[]) => Resolved<K>
      : 'call' extends keyof P
        ? Tip<'A class with a static call takes no list of keys'>
        : P extends (new () => unknown) | ClassOfService
          ? Tip<'This class is callable and can be built without a list. Use construct(Class, { args })'>
          : new (...args: never[]) => {
              readonly call: Resolved<K, Names> extends infer F extends AnyFunction
                ? F
                : AnyFunction;
            }
    : Tip<'Only a class takes a third argument. For a function or options, use factory(keys, fn, options)'>;

/** A key for each argument of the class `P`. */
export type KeysFor<P> = [P] extends [new (...args: infer Args) => unknown]
  ? KeysOf<Args> & Rule<'List a key for each argument of the constructor'>
  : never;

/** The provider that a class `P` and a list of keys stand for. */
export type Constructed<P, List> = P extends new (...args: never[]) => infer T
  ? Provision<T, FieldNeeds<T> | Listed<List>>
  : never;

/** The function that a provider of a callable leads to. */
export type ProvidedFunction<P> =
  P extends Resolvable<infer F> ? F : P extends Provision<infer C> ? FunctionOf<C> : FunctionOf<P>;

/** A middleware for `F`. It gets the function inside it first, and then the arguments. */
export type Middleware<F extends AnyFunction> = (next: F, ...args: Parameters<F>) => ReturnType<F>;

/** What may go around the key `K`: middleware for a callable, and a decorator for anything else. */
export type WrapperFor<K, Names> = K extends ValueKey
  ? Provider<(inner: Resolved<K>) => Resolved<K> | Promise<Resolved<K>>>
  : Provider<Middleware<FunctionFor<K, Names>>>;

type WithName<Names, Name extends string, T> = string extends Name
  ? Names
  : Names & { readonly [_ in Name]: T };

/**
 * The names after a `register`. Only a string literal, or a token whose name is a literal type,
 * adds a name.
 */
export type NamesAfter<Names, K, P> = K extends string
  ? WithName<Names, K, ProvidedFunction<P>>
  : K extends { readonly kind: string; readonly name: infer Name extends string }
    ? WithName<Names, Name, Resolved<K>>
    : Names;

/** The names that a `registerAll` adds. */
export type NamesOf<R> = string extends keyof R
  ? object
  : {
      readonly [
        K in keyof R as R[K] extends Callable | Provision<Callable> | Resolvable<AnyFunction>
          ? K
          : never
      ]: ProvidedFunction<R[K]>;
    };
