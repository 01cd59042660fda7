import type { Key, Resolvable, Resolved, ValueKey } from '../definitions/types.js';
import type { Tip } from '../callable/messages.js';
import type { AnyFunction, Callable, LastSignature } from '../callable/types.js';

/** The part of a Standard Schema (zod, valibot, arktype) that says what it takes and gives. */
export interface StandardSchema<In = unknown, Out = In> {
  readonly '~standard': {
    readonly validate: AnyFunction;
    readonly types?: { readonly input: In; readonly output: Out } | undefined;
  };
}

/** What checks or converts an argument into a `T`: a Standard Schema, or a function. */
export type FieldType<T = unknown> = StandardSchema<unknown, T> | ((value: never) => T);

/** What callers pass for a field of this type. */
export type InputOf<S> =
  S extends StandardSchema<infer In, unknown>
    ? In
    : S extends (value: infer In) => unknown
      ? 0 extends 1 & In
        ? unknown
        : In
      : never;

/** What a field of this type holds. */
export type OutputOf<S> =
  S extends StandardSchema<unknown, infer Out>
    ? Out
    : S extends (value: never) => infer Out
      ? Awaited<Out>
      : never;

/** A schema that names `undefined` among its inputs is optional, or has a default. */
export type IsRequiredBy<S> =
  S extends StandardSchema<infer In, unknown>
    ? unknown extends In
      ? true
      : undefined extends In
        ? false
        : true
    : true;

/** A positional argument. Callers pass an `In` at position `At`, and the field holds an `Out`. */
export interface Param<In, Out, At extends number> {
  readonly '~param': { readonly in: In; readonly out: Out; readonly at: At };
  /** Puts the param at another position. The first is 0. */
  at<N extends number>(position: N): Param<In, Out, N>;
}

/** A named argument. Callers pass an `In`, and the field holds an `Out`. */
export interface Option<In, Out, Required extends boolean, Self = unknown> {
  readonly '~option': { readonly in: In; readonly out: Out; readonly required: Required };
  readonly '~sees': (self: Self) => void;
  /** Lets callers omit the option. The field is then `undefined`, or its schema's default. */
  optional(): Option<In, Required extends false ? Out : Out | undefined, false>;
  /**
   * Lets callers omit the option. `compute` then runs again for each call. It can read the
   * collaborators, every argument that was passed, and earlier defaults. Annotate the fields that
   * it reads, and the compiler checks them against the class:
   * `.default((self: { price: number }) => self.price / 10)`.
   */
  default<D extends In, S = Readonly<Record<string, unknown>>>(
    compute: ((self: S) => D) | Tip<'Write .default(() => value)'>,
  ): unknown extends Out ? Option<Widened<D>, Widened<D>, false, S> : Option<In, Out, false, S>;
}

type Widened<T> = T extends boolean ? boolean : T;

/** The argument of `MethodObject` and `Service`. */
export type Fields = Readonly<Record<string, KeyOrParamOrOption>>;

type KeyOrParamOrOption = Key | { readonly '~param': unknown } | { readonly '~option': unknown };

/** Checks each default's `self` annotation against the real fields, and rejects reserved names. */
export type CheckedFields<F, All = F> = {
  readonly [K in keyof F]: K extends 'call' | 'constructor'
    ? 'This name is reserved'
    : F[K] extends { readonly '~option': unknown }
      ? { readonly '~sees': (self: FieldValues<All>) => void }
      : unknown;
};

/** The properties that the fields `F` give an instance. */
export type FieldValues<F> = {
  readonly [K in keyof F]: F[K] extends { readonly '~param': { readonly out: infer Out } }
    ? Out
    : F[K] extends { readonly '~option': { readonly out: infer Out } }
      ? Out
      : Resolved<F[K]>;
};

type ParamAt<F, At> = Extract<F[keyof F], { readonly '~param': { readonly at: At } }>;

/** The params of `F`, as a tuple. */
export type Params<F, Found extends unknown[] = []> = [ParamAt<F, Found['length']>] extends [never]
  ? Found
  : ParamAt<F, Found['length']> extends { readonly '~param': { readonly in: infer In } }
    ? Params<F, [...Found, param: In]>
    : never;

type OptionInput<Field> = Field extends { readonly '~option': { readonly in: infer In } }
  ? In
  : never;

type IsOption<Required> = { readonly '~option': { readonly required: Required } };

type Replacement<K> = K extends ValueKey
  ? Resolved<K>
  : NonNullable<Resolved<K>> extends infer F extends AnyFunction
    ? Callable<K extends { readonly kind: string } ? F : LastSignature<F>>
    : Resolved<K>;

/** The options of `F`, with a replacement for each of the collaborators `Replaceable`. */
export type Options<F, Replaceable> = {
  readonly [K in keyof F as F[K] extends IsOption<true> ? K : never]: OptionInput<F[K]>;
} & {
  readonly [K in keyof F as F[K] extends IsOption<false> ? K : K & Replaceable]?:
    (K extends Replaceable ? Replacement<F[K]> : OptionInput<F[K]>) | undefined;
} extends infer All
  ? [keyof All] extends [never]
    ? Record<string, never>
    : { [K in keyof All]: All[K] }
  : never;

/** The names of the collaborators in `F`. */
export type CollaboratorName<F> = { [K in keyof F]: F[K] extends Key ? K : never }[keyof F];

/** Whether callers must, may or cannot pass options. */
type OptionsRule<F, Replaceable> = [Extract<F[keyof F], IsOption<true>>] extends [never]
  ? [Extract<F[keyof F], IsOption<false>> | Replaceable] extends [never]
    ? 'none'
    : 'optional'
  : 'required';

/**
 * `(...params, options?, ...rest)`. The condition tests `Rest` first, so that an editor's hover
 * shows the parameter names.
 */
export type CallArguments<P extends unknown[], O, Rule, Rest extends readonly unknown[]> = [
  Rule,
  Rest,
] extends ['none', []]
  ? P
  : Rule extends 'required'
    ? [...P, options: O, ...rest: Rest]
    : [] extends Rest
      ? [...P, options?: O | undefined, ...rest: Rest]
      : [...P, options: O | undefined, ...rest: Rest];

type Arguments<F, Replaceable, Rest extends readonly unknown[] = []> = CallArguments<
  Params<F>,
  Options<F, Replaceable>,
  OptionsRule<F, Replaceable>,
  Rest
>;

/**
 * Lets `items.map(fn)` compile. Without this, the index would be checked as the options. The
 * function's real signature comes last, because `Parameters` reads the last overload.
 */
type AlsoForMap<Item, Args extends unknown[], Result> = {
  (item: Item, index: number, items: readonly Item[]): Result;
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- Or it is merged.
  <_>(...args: Args): Result;
};

/** The function that a container makes of a method object with the fields `F`. */
export type MethodObjectFunction<F, Self> = Self extends {
  call(...rest: infer Rest): infer Result;
}
  ? [Params<F>, OptionsRule<F, never>] extends [[infer Item], 'optional']
    ? ((...args: Arguments<F, never, Rest>) => Result) &
        AlsoForMap<Item, Arguments<F, never, Rest>, Result>
    : (...args: Arguments<F, never, Rest>) => Result
  : 'This class defines no call method';

/** Each `extend` adds an overload to `~fields`, and inference takes the last. */
type FieldsOf<Instance> = Instance extends { readonly '~fields': () => infer F } ? F : never;

/** A type-only member that tells the compiler which function a method object resolves to. */
export interface MethodObjectInstance {
  readonly '~function': MethodObjectFunction<FieldsOf<this>, this>;
}

/**
 * The instance type that an extended class inherits. `Omit` is used only when a field changes its
 * type, because it turns methods into properties, which a subclass can't override with methods.
 */
export type Inherited<Instance, More, Base> =
  FieldValues<More> extends Pick<Instance, keyof More & keyof Instance>
    ? Instance
    : Omit<Instance, keyof More | keyof Base | '~fields'> & Base;

// This is a type alias because, with an interface, the hover for `call` would list every field
// first.
type StaticCall<P extends unknown[], O, Rule> = {
  /**
   * Builds an instance and returns its `call(...rest)`. Collaborators are those of the scope in
   * force, or else the tokens' defaults, unless the options replace them.
   */
  call<Rest extends unknown[], Result>(
    this: abstract new (...args: never[]) => { call(...rest: Rest): Result },
    ...args: CallArguments<P, O, Rule, NoInfer<Rest>>
  ): Result;
};

/** The base class that `MethodObject` returns. */
export interface MethodObjectClass<F, Base = MethodObjectInstance> extends StaticCall<
  Params<F>,
  Options<F, CollaboratorName<F>>,
  OptionsRule<F, CollaboratorName<F>>
> {
  /** A method object is not built with `new`. Use its static `call`. */
  new (
    never: Tip<'A method object is not built with new. Use its static .call(...)'>,
  ): Base & FieldValues<F> & { readonly '~fields': () => F };
  readonly '~methodObject': true;

  /** A subclass with more fields, or with some replaced. This class stays as it is. */
  extend<Instance, More extends Fields>(
    this: abstract new (...args: never[]) => Instance,
    fields: More & CheckedFields<More, Omit<F, keyof More> & More>,
  ): MethodObjectClass<Omit<F, keyof More> & More, Inherited<Instance, More, MethodObjectInstance>>;
}

/** A type-only member that tells the compiler which of a service's options are collaborators. */
export interface ServiceInstance {
  readonly '~collaborators': CollaboratorName<FieldsOf<this>>;
}

/** The base class that `Service` returns. */
export interface ServiceClass<F, Base = ServiceInstance> {
  /** Collaborators are the tokens' defaults, unless the options replace them. */
  new (
    ...args: Arguments<F, CollaboratorName<F>>
  ): Base & FieldValues<F> & { readonly '~fields': () => F };
  readonly '~service': true;

  /** A subclass with more fields, or with some replaced. This class stays as it is. */
  extend<Instance, More extends Fields>(
    this: abstract new (...args: never[]) => Instance,
    fields: More & CheckedFields<More, Omit<F, keyof More> & More>,
  ): ServiceClass<Omit<F, keyof More> & More, Inherited<Instance, More, ServiceInstance>>;
}

/** What `injected` returns: a function of type `F` that is also a key. */
export type Injected<F, Needed = unknown> = F & Resolvable<F, Needed>;
