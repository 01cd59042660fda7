/// <reference lib="esnext.disposable" preserve="true" />
import type {
  CallableKey,
  ClassKey,
  ClassOfService,
  Group,
  Key,
  KeysOf,
  MemberProvider,
  ObjectProvider,
  ObjectToken,
  ValueGroup,
  ValueKey,
  Provider,
  Provision,
  Resolvable,
  Resolved,
  ServiceArguments,
  Token,
  ValueProvider,
  ValueToken,
} from '../binding/types.js';
import type { AnyFunction, Callable, FunctionOf, LastSignature } from '../callable/types.js';
import type { Graph } from '../graph/graph.js';
import type { InversifyContainer } from '../inversify/bridge.js';

/** The function that a callable key resolves to. Of an unknown name, nothing more is known. */
export type FunctionFor<K, Names> =
  Resolved<K, Names> extends infer F extends AnyFunction ? F : (...args: unknown[]) => unknown;

/** Accepts nothing. In a union, it makes the compiler infer `P` from the argument. */
export type Capture<P> = [P] extends [unknown] ? never : P;

/** What may provide the key `K`. `P` is what was passed, where that is known. */
export type ProviderFor<K, Names, P = unknown> = K extends {
  readonly kind: 'valueToken' | 'valueGroup';
}
  ? ValueProvider<Resolved<K>>
  : K extends ValueKey
    ? [K, P] extends [new (...args: infer Args) => unknown, readonly unknown[]]
      ? KeysOf<Args>
      : ObjectProvider<Resolved<K>>
    : Resolved<K, Names> extends infer F extends AnyFunction
      ? Provider<K extends { readonly kind: string } ? F : LastSignature<F>>
      : Provider;

/** The function that a provider of a callable leads to. */
export type ProvidedFunction<P> =
  P extends Resolvable<infer F> ? F : P extends Provision<infer C> ? FunctionOf<C> : FunctionOf<P>;

/** A middleware for `F`. It gets the function inside it first, and then the arguments. */
export type Middleware<F extends AnyFunction> = (next: F, ...args: Parameters<F>) => ReturnType<F>;

/** What may go around the key `K`: middleware for a callable, and a decorator for anything else. */
export type WrapperFor<K, Names> = K extends ValueKey
  ? Provider<(inner: Resolved<K>) => Resolved<K> | Promise<Resolved<K>>>
  : Provider<Middleware<FunctionFor<K, Names>>>;

/** The one name that a `register` adds. A string that is not a literal adds none. */
export type NameOf<K extends string, F> = string extends K ? object : { readonly [_ in K]: F };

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

/** What a container and a scope both do. `Names` holds the type of each registered name. */
export interface Lookup<Names> {
  /** What `key` resolves to, built if need be. A registration wins over a default. */
  resolve<K extends Key>(key: K): Resolved<K, Names>;

  /** Like `resolve`, after waiting for the async factories that `key` needs. */
  resolveAsync<K extends Key>(key: K): Promise<Awaited<Resolved<K, Names>>>;

  /** Resolves a callable and calls it. */
  call<K extends CallableKey>(
    key: K,
    ...args: Parameters<FunctionFor<K, Names>>
  ): ReturnType<FunctionFor<K, Names>>;

  /** Builds a new `Service` with the collaborators from here. The caller owns it. */
  create<S extends ClassOfService>(Service: S, ...args: ServiceArguments<S>): InstanceType<S>;

  /**
   * Closes what was built here, dependents first, and never what was given or is shared. Every
   * disposer runs; if some throw, the promise rejects with an `AggregateError`.
   */
  dispose(): Promise<void>;

  /** The same as `dispose()`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
}

/** Holds what lives for one request or one job. */
export interface Scope<Names = object> extends Lookup<Names> {
  /** Supplies a key that is registered with `fromScope()`. The scope never disposes the value. */
  provide<T extends object>(key: ObjectToken<T> | ClassKey<T>, object: NoInfer<T>): this;
  provide<T>(token: ValueToken<T>, value: NoInfer<T>): this;
  provide<F extends AnyFunction>(token: Token<F>, callable: NoInfer<Callable<F>>): this;
}

/** A fake that is in force. It also works with `using` and `await using`. */
export interface Override {
  /**
   * Takes the fake out at once and brings back the same instances as before. The promise settles
   * when all that was built from the fake is disposed. Calling it again does nothing more.
   */
  readonly restore: () => Promise<void>;
  [Symbol.dispose](): void;
  [Symbol.asyncDispose](): Promise<void>;
}

/** The options of `createContainer`. */
export interface ContainerOptions {
  /**
   * An inversify container to work with. Its classes can inject every token that is registered
   * here, by `token.id`, and it provides what is not registered here.
   */
  readonly inversify?: InversifyContainer | undefined;
}

/** Wires callables and values together. `Names` holds the type of each registered name. */
export interface Container<Names = object> extends Lookup<Names> {
  /**
   * Says what provides a key, and returns this container. Order does not matter. A new string
   * makes a callable token. Without a provider, the token's default becomes known by name.
   * A class is a key too, and is constructed from the keys of its arguments.
   *
   * @example
   * app.register(Notifier, sms).register('deliver', Deliver).register(SignUp, [Users, Mailer]);
   */
  register<K extends Key, P = unknown>(
    key: K,
    ...provider: K extends string
      ? [provider: Provider | Capture<P>]
      : [provider?: ProviderFor<K, Names, P> | Capture<P>]
  ): Container<K extends string ? Names & NameOf<K, ProvidedFunction<P>> : Names>;

  /**
   * Registers each callable of a record or a module under its name, or none of them. A module's
   * other exports are passed over.
   */
  registerAll<R extends object>(record: R): Container<Names & NamesOf<R>>;

  /** Adds a member to a group, at any time. Functions that are already held call it too. */
  add<F extends AnyFunction>(group: Group<F>, name: string, provider: NoInfer<Provider<F>>): this;

  /** Adds a member to a `valueGroup`, before the group's first use. A class is constructed. */
  add<T>(group: ValueGroup<T>, name: string, provider: NoInfer<MemberProvider<T>>): this;

  /**
   * Puts middleware around a callable, or a decorator around an object or a value, whatever provides
   * it, fakes included. The first one added is outermost.
   *
   * @example
   * app.wrap(Handler, (next, pkg) => retry(() => next(pkg)));
   * app.wrap(Users, (inner) => new CachedUsers(inner));
   */
  wrap<K extends Key>(key: K, wrapper: WrapperFor<K, Names>): this;

  /** Whether anything provides `key`, be it a default. It builds nothing. */
  has(key: Key): boolean;

  /** The registered names, oldest first. */
  names(): string[];

  /** Builds nothing, and throws one `INVALID_WIRING` whose `problems` holds every fault. */
  validate(): this;

  /** The wiring as plain data, even if it is broken. It builds nothing. */
  graph(): Graph;

  /** Validates, then builds every singleton. After a failure it can be retried or disposed. */
  start(): Promise<this>;

  /** A new scope, for one request or one job. */
  createScope(): Scope<Names>;

  /**
   * Replaces what provides `key`, in place. The fake of a callable or an `objectToken` reaches
   * services that are already built. The dependents of a fake value or class key are rebuilt.
   *
   * @example
   * using _ = app.override(Notifier, recorder());
   */
  override<K extends Key>(key: K, provider: ProviderFor<K, Names>): Override;

  /** Restores every override of this container. */
  restoreAll(): Promise<void>;

  /**
   * A copy in which `key` has another provider. The dependents of `key` are rebuilt there, and
   * every other singleton is shared. This container never sees the fake.
   */
  with<K extends Key>(key: K, provider: ProviderFor<K, Names>): Container<Names>;

  /** A container with the same registrations, no overrides and nothing built. */
  fresh(): Container<Names>;
}
