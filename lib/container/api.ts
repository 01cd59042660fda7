/// <reference lib="esnext.disposable" preserve="true" />
import type {
  ClassKey,
  ClassOfService,
  Collaborators,
  Given,
  GroupOf,
  Key,
  Needs,
  NeedsAdvice,
  Resolved,
  ServiceArguments,
  TokenOf,
} from '../definitions/types.js';
import type { Capture, Tip, UntypedLambda } from '../callable/messages.js';
import type { AnyFunction } from '../callable/types.js';
import type { Graph } from '../graph/graph.js';
import type { NeededBy, ProvidedBy } from './completeness.js';
import type {
  CallableKeyIn,
  CallableProvider,
  ClassFor,
  Constructed,
  FunctionFor,
  GroupFor,
  KeyIn,
  KeysFor,
  MemberFor,
  NamesAfter,
  NamesOf,
  ProviderFor,
  ProviderForToken,
  Spelt,
  WrapperFor,
} from './signatures.js';
import type { CallTip, PartialTip } from './tips.js';

// `Lookup` and `Wiring` are type aliases. As interfaces, they would make an editor show all of
// `Names` when you hover over any method.

/** The options of `start` and `dispose`. */
export interface TimeLimit {
  /** The milliseconds that each factory, hook and disposer may take. An overrun is a `TIMEOUT`. */
  readonly timeout?: number | undefined;
}

/** What a start hook returns: the function that stops what it started, or nothing. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- A hook need not return.
type Stop = (() => unknown) | void;

/** What a container and a scope both do. `Names` holds the type of each registered name. */
export type Lookup<out Names, out AllNamesKnown> = {
  /** What `key` resolves to, built if need be. A registration wins over a default. */
  resolve<K extends KeyIn<keyof Names>>(key: Spelt<K, Names, AllNamesKnown>): Resolved<K, Names>;

  /** Like `resolve`, after waiting for the async factories that `key` needs. */
  resolveAsync<K extends KeyIn<keyof Names>>(
    key: Spelt<K, Names, AllNamesKnown>,
  ): Promise<Awaited<Resolved<K, Names>>>;

  /** Resolves a callable and calls it. */
  call<K extends CallableKeyIn<keyof Names>>(
    key: Spelt<K, Names, AllNamesKnown> | CallTip<K>,
    ...args: Parameters<FunctionFor<K, Names>>
  ): ReturnType<FunctionFor<K, Names>>;

  /** Builds a new `Service` with the collaborators from here. The caller owns it. */
  create<S extends ClassOfService>(
    Service: S | Tip<'Only for a Service. Register any other class, and resolve it'>,
    ...args: ServiceArguments<S>
  ): InstanceType<S>;

  /**
   * Creates a scope, for one request or one job. A child scope sees the values that its parent was
   * given, but has its own scoped instances. You must dispose every scope that you create.
   */
  createScope(): Scope<Names, AllNamesKnown>;

  /**
   * Runs the stop functions that the start hooks returned. Then it closes the instances that were
   * built here, dependents first. It never closes a value that you supplied, or a singleton shared
   * from an original container. Every disposer runs; if any throw or time out, the promise rejects
   * with an `AggregateError`.
   */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- See the next.
  dispose(options: TimeLimit | undefined): Promise<void>;
  /** The same with no time limit. It takes no argument, so you can pass it as any callback. */
  dispose(): Promise<void>;

  /** The same as `dispose()`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void>;
};

/** Holds what lives for one request or one job. */
export interface Scope<out Names = object, out AllNamesKnown = boolean> extends Lookup<
  Names,
  AllNamesKnown
> {
  /** Supplies a key that is registered with `fromScope()`. The scope never disposes the value. */
  provide<
    T,
    Kind extends 'token' | 'objectToken' | 'valueToken' = 'token' | 'objectToken' | 'valueToken',
  >(
    key: TokenOf<T, Kind> | ClassKey<T> | Tip<'Pass the token or the class itself'>,
    value: NoInfer<Given<T, Kind>> | UntypedLambda<T>,
  ): this;
}

/** A fake that is in force. It also works with `using` and `await using`. */
export interface Override {
  /**
   * Removes the fake synchronously, and brings back the same instances as before. The promise
   * settles when everything built from the fake is disposed. Calling `restore` again does nothing
   * more.
   */
  readonly restore: () => Promise<void>;
  [Symbol.dispose](): void;
  [Symbol.asyncDispose](): Promise<void>;
}

/**
 * Wires callables, objects and values together. `Names` holds the type of each registered name. The
 * other type parameters are worked out for `complete`, and need never be written.
 */
export interface Container<
  out Names = object,
  Provided = unknown,
  Needed = never,
  out AllNamesKnown = boolean,
>
  extends Lookup<Names, AllNamesKnown>, Wiring<Names, Provided, Needed, AllNamesKnown> {
  /** Builds nothing, and throws one `INVALID_WIRING` whose `problems` holds every fault. */
  validate(): this;

  /**
   * Validates, builds the registered singletons and the singletons that registered keys or hooks
   * need, and then runs the hooks. A token's default is not built unless the token is registered or
   * needed. After a failure, call `start` again or dispose the container.
   */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- See the next.
  start(options: TimeLimit | undefined): Promise<this>;
  /** The same as `start(options)`, with no time limit. */
  start(): Promise<this>;
}

/**
 * A plain `Container` keeps no track of what it provides, so `add` and `wrap` can give a generic
 * helper its own type back: `<C extends Container>(app: C): C => app.add(…)`.
 */
type SelfIfUntracked<Self, Provided> = unknown extends Provided ? Self : unknown;

/** The methods that change, copy and describe the wiring. */
export type Wiring<out Names, Provided, Needed, out AllNamesKnown> = {
  /**
   * Provides a key with an instance of `Class`, given a key for each argument of its constructor.
   * It is short for `register(key, construct(Class, { args: keys }))`.
   *
   * @example
   * app.register(Users, SqlUsers, [Db, Log]);
   */
  register<K extends Key, P = unknown, List = unknown>(
    key: K,
    Class: ClassFor<K, Names, P> | Capture<P>,
    keys: KeysFor<P, List> | Capture<List>,
  ): Container<
    NamesAfter<Names, K, Constructed<P, List>>,
    Provided | K,
    Needed | NeededBy<K, Constructed<P, List>>,
    AllNamesKnown
  >;

  /**
   * Sets the provider of a key, and returns this container. You can register keys in any order. A
   * new string as the key creates a callable token with that name. A token without a provider keeps
   * its default, and can then be resolved by name. A class is a key too: list the keys of its
   * constructor's arguments.
   *
   * @example
   * app.register(Notifier, sms).register('deliver', Deliver).register(SignUp, [Users, Mailer]);
   */
  register<K extends Key, P = unknown>(
    key: K,
    ...provider: K extends string
      ? [provider: CallableProvider<AnyFunction, P> | Capture<P>]
      : [provider?: ProviderFor<K, Names, P> | ProviderForToken<K, P> | Capture<P>]
  ): Container<
    NamesAfter<Names, K, P>,
    Provided | ProvidedBy<K, P>,
    Needed | NeededBy<K, P>,
    AllNamesKnown
  >;

  /**
   * Registers each callable of a record under its name. If any entry is rejected, nothing is
   * registered. Given a module, it skips exports that are not callable.
   */
  registerAll<R extends object>(
    record: R,
  ): Container<
    Names & NamesOf<R>,
    Provided | (keyof R & string),
    Needed | NeededBy<string, R[keyof NamesOf<R> & keyof R]>,
    AllNamesKnown
  >;

  /**
   * Adds another container's registrations, members, middleware and start hooks to this one. If
   * any of them clashes, nothing is added. It builds nothing, and the two containers share no
   * instances. Including the same feature twice, even indirectly, adds only what is new in it.
   *
   * @example
   * const app = createContainer().include(users).include(billing);
   */
  include<MoreNames, MoreProvided, MoreNeeded>(
    feature: Container<MoreNames, MoreProvided, MoreNeeded>,
  ): Container<Names & MoreNames, Provided | MoreProvided, Needed | MoreNeeded, AllNamesKnown>;

  /**
   * Adds a member to a group. You can add to a `group` at any time, and one that was resolved
   * earlier calls the new member too. Add to a `valueGroup` before its first use. There, a class is
   * constructed.
   */
  add<
    T,
    P = unknown,
    Self = Container<Names>,
    Kind extends 'group' | 'valueGroup' = 'group' | 'valueGroup',
  >(
    this: Self,
    group: GroupOf<T, Kind> | Tip<'Only a group has members. For a token, use register'>,
    name: string,
    provider: NoInfer<MemberFor<T, Kind, P>> | UntypedLambda<T> | Capture<P>,
  ): Container<Names, Provided | GroupFor<T, Kind>, Needed | NeededBy<string, P>, AllNamesKnown> &
    SelfIfUntracked<Self, Provided>;

  /**
   * Puts middleware around a callable, or a decorator around an object or a value. The wrapper
   * applies to any provider of the key, including a fake. The first wrapper added is outermost.
   * With `dispose: false`, what a decorator returns is never closed.
   *
   * @example
   * app.wrap(Handler, (next, pkg) => retry(() => next(pkg)));
   * app.wrap(Users, (inner) => new CachedUsers(inner));
   */
  wrap<K extends KeyIn<keyof Names>, P = unknown, Self = Container<Names>>(
    this: Self,
    key: Spelt<K, Names, AllNamesKnown>,
    wrapper: WrapperFor<K, Names> | Capture<P>,
    options?: { readonly dispose?: false | undefined },
  ): Container<Names, Provided, Needed | K | NeededBy<string, P>, AllNamesKnown> &
    SelfIfUntracked<Self, Provided>;

  /**
   * Adds a hook that starts something such as a server, a worker or a listener. Hooks run once, in
   * order, at the end of `start()`. A hook may return a stop function. `dispose()` runs the stop
   * functions in reverse order, before it closes anything.
   *
   * @example
   * app.onStart({ port: Port }, ({ port }, app) => {
   *   const server = createServer(app).listen(port);
   *   return () => once(server.close(), 'close');
   * });
   */
  onStart<const N extends Needs>(
    needs: N | Tip<NeedsAdvice>,
    hook: (collaborators: Collaborators<N>, container: Container<Names>) => Stop | Promise<Stop>,
  ): Container<Names, Provided, Needed | N[keyof N], AllNamesKnown>;

  /** Whether anything provides `key`. A default counts. It builds nothing. */
  has(key: Key): boolean;

  /** The registered names, oldest first. */
  names(): string[];

  /** The wiring as plain data, even if it is broken. It builds nothing. */
  graph(): Graph;

  /**
   * Replaces the provider of `key` in this container. For a callable or an `objectToken`, services
   * that are already built use the fake too. For a value or a class key, the dependents are
   * rebuilt.
   *
   * @example
   * using _ = app.override(Notifier, recorder());
   */
  override<K extends KeyIn<keyof Names>, P = unknown>(
    key: Spelt<K, Names, AllNamesKnown>,
    provider: ProviderFor<K, Names, P> | ProviderForToken<K, P> | PartialTip<K, P> | Capture<P>,
  ): Override;

  /** Restores every override of this container. */
  restoreAll(): Promise<void>;

  /**
   * A copy in which `key` has another provider. The dependents of `key` are rebuilt there, and
   * every other singleton is shared. This container never sees the fake.
   */
  with<K extends KeyIn<keyof Names>, P = unknown>(
    key: Spelt<K, Names, AllNamesKnown>,
    provider: ProviderFor<K, Names, P> | ProviderForToken<K, P> | PartialTip<K, P> | Capture<P>,
  ): Container<Names, Provided | K, NeededBy<K, P>, AllNamesKnown>;

  /** A container with the same registrations, no overrides and nothing built. */
  fresh(): Container<Names, Provided, Needed, AllNamesKnown>;
};
