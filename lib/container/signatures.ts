import type {
  CallableKey,
  FieldNeeds,
  Group,
  Key,
  KeysOf,
  ListAdvice,
  Listed,
  MemberProvider,
  ObjectProvider,
  Provider,
  Provision,
  Resolvable,
  Resolved,
  Token,
  ValueGroup,
  ValueKey,
  ValueProvider,
} from '../definitions/types.js';
import type { Fits, Lambda, OrAdvice, Rule, Tip } from '../callable/messages.js';
import type {
  AnyFunction,
  Callable,
  CallableObject,
  FunctionOf,
  LastSignature,
} from '../callable/types.js';
import type {
  ArgumentsAdvice,
  CallableTip,
  ClassTip,
  ListTip,
  NotCallableAdvice,
  OptionsTip,
  PromiseTip,
  ValueTip,
} from './tips.js';

// What the methods of a container take and give, worked out from the key.

/** Any string, written so that an editor still offers the registered names. */
type AnyName<Name> = (Name & string) | (string & Record<never, never>);

// These take only the names, and not `Names`, so that an error does not print each name's type.
export type KeyIn<Name> = AnyName<Name> | Exclude<Key, string>;
export type CallableKeyIn<Name> = AnyName<Name> | Exclude<CallableKey, string>;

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

// In a user's generic helper, the compiler can tell that a key is a `Token<F>`, but can't decide a
// test of what that key resolves to. So `FunctionFor` and `ProviderForToken` test for a `Token`.

/** The function that a callable key resolves to. An unknown name takes any arguments. */
export type FunctionFor<K, Names> = unknown extends K
  ? Untyped
  : [K] extends [Token<infer F>]
    ? F
    : Resolved<K, Names> extends infer F extends AnyFunction
      ? F
      : Untyped;

type Untyped = (...args: unknown[]) => unknown;

/** What may provide `K`, if it is a `Token`. It goes in a union with `ProviderFor`. */
export type ProviderForToken<K, P> = K extends Token<infer F> ? CallableProvider<F, P> : never;

/** What may provide the key `K`. `P` is what was passed, where that is known. */
export type ProviderFor<K, Names, P> = K extends { readonly kind: 'valueToken' | 'valueGroup' }
  ? ValueProvider<Resolved<K>> | ValueTip<P>
  : K extends ValueKey
    ? Fits<P, NoFunctionOrList> extends true
      ? ObjectProvider<Resolved<K>> | PromiseTip<P>
      : [K, P] extends [new (...args: infer Args) => unknown, readonly unknown[]]
        ? KeysOf<Args> & Rule<ListAdvice>
        : ObjectProviderOrTip<Resolved<K>, P>
    : Resolved<K, Names> extends infer F extends AnyFunction
      ? CallableProvider<K extends { readonly kind: string } ? F : LastSignature<F>, P>
      : K extends keyof Names
        ? ValueProvider<Names[K]> | ValueTip<P>
        : CallableProvider<AnyFunction, P>;

/**
 * What may provide a callable of type `F`. An `F` is accepted along with the advice too, because
 * the compiler infers the wrong `P` for an argument of a generic type such as `Awaited<T>`.
 */
export type CallableProvider<F extends AnyFunction, P> = OrAdvice<
  P,
  Provider | undefined,
  Provider<F> | CallableTip<P>,
  F | CallableObject<F> | Tip<NotCallableAdvice<P>>
>;

/** Only functions have the first symbol, and only arrays the second. */
type NoFunctionOrList = object & {
  readonly [Symbol.hasInstance]?: undefined;
  readonly [Symbol.unscopables]?: undefined;
};

type ObjectProviderOrTip<T, P> = [P] extends [AnyFunction]
  ? [T] extends [AnyFunction]
    ? 'An objectToken cannot hold a function, such as an axios instance. Use a valueToken'
    : 'To make the object with a function, use factory(needs, fn)'
  : [P] extends [new (...args: infer Args) => T]
    ? [] extends Args
      ? ObjectProvider<T>
      : ArgumentsAdvice
    : ObjectProvider<T> | ListTip<P>;

/** What may be a member of a group of `T`. `P` is what was passed. */
export type MemberFor<T, Kind, P> = ['group' | 'valueGroup', unknown] extends [Kind, T]
  ? MemberOfAnyGroup
  : MemberOfKind<T, Kind, P>;

/** For a group that is `any`. Under TypeScript 5.4, `unknown` would leave a lambda untyped. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- Any value is meant.
type MemberOfAnyGroup = Lambda | {} | null | undefined;

type MemberOfKind<T, Kind, P> = Kind extends 'group'
  ? T[] extends (infer F extends AnyFunction)[]
    ? CallableProvider<F, P>
    : never
  : MemberProvider<T> | ClassTip<T, P>;

/** The group of this kind whose members are each a `T`. */
export type GroupFor<T, Kind> = Kind extends 'group'
  ? T[] extends (infer F extends AnyFunction)[]
    ? Group<F>
    : never
  : ValueGroup<T>;

/** What may come before a list of keys in `register`. `P` is what was passed. */
export type ClassFor<K, Names, P> = K extends { readonly kind: 'valueToken' | 'valueGroup' }
  ? 'A valueToken takes a class as it is. For an instance, use construct(Class, { args })'
  : [P] extends [new (...args: never[]) => unknown]
    ? K extends ValueKey
      ? new (...args: never[]) => Resolved<K>
      : 'call' extends keyof P
        ? 'A class with a static call takes no list of keys'
        : new (...args: never[]) => {
            readonly call: Resolved<K, Names> extends infer F extends AnyFunction ? F : AnyFunction;
          }
    : [P] extends [Provision<unknown>]
      ? 'Options go inside factory() or construct()'
      : 'Only a class takes a list. Use factory(keys, fn, options)';

/** A key for each argument of the class `P`. */
export type KeysFor<P, List> = [P] extends [new (...args: infer Args) => unknown]
  ? (KeysOf<Args> & Rule<ListAdvice>) | OptionsTip<List>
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
