/** Every function fits this. */
export type AnyFunction = (...args: never[]) => unknown;

/** The loose function type used internally. The public signatures do the type checking. */
export type Fn = (...args: readonly unknown[]) => unknown;

/** `F` without its other overloads. */
export type LastSignature<F extends AnyFunction> = (...args: Parameters<F>) => ReturnType<F>;

export type Constructor = new (...args: readonly unknown[]) => object;

/**
 * Every function inherits `Function.prototype.call`, so every class seems to have a static `call`.
 * The inherited `call` needs a function as its `this`. Using this type as `this` rules it out, so
 * that only a user-defined `call` matches.
 */
interface NotAFunction {
  readonly '~own call': never;
}

/** An object or a module with `call`. */
export interface CallableObject<F> {
  readonly call: F;
  readonly apply?: undefined;
}

/** A `CallableObject` written as an object literal, which may have other members beside `call`. */
export interface CallableLiteral<F> extends CallableObject<F> {
  readonly [member: string]: unknown;
}

/** A class with a static `call`, or an object that has an `apply` as well. */
export interface ClassWithStaticCall<F extends AnyFunction> {
  readonly call: (this: NotAFunction, ...args: Parameters<F>) => ReturnType<F>;
  readonly '~methodObject'?: never;
}

/** A class whose instances have `call`. */
export type ClassWithCall<F> = new () => { readonly call: F };

/**
 * A method-object class. The `~` members here and elsewhere exist only for the compiler. Other
 * installations read them by name, so a name cannot change.
 */
export type ClassOfMethodObject<F> = abstract new (...args: never[]) => {
  readonly '~function': F;
};

/**
 * Anything that can be called like `F`: a function, an object with `call`, a class with a static
 * or an instance `call`, or a method-object class.
 */
export type Callable<F extends AnyFunction = AnyFunction> =
  | F
  | CallableObject<F>
  | CallableLiteral<F>
  | ClassWithStaticCall<F>
  | ClassWithCall<F>
  | ClassOfMethodObject<F>;

/** The plain function that a callable stands for. */
export type FunctionOf<C> =
  C extends ClassOfMethodObject<infer F>
    ? F
    : 'call' extends keyof C
      ? OmitThisParameter<C['call' & keyof C]>
      : C extends ClassWithCall<infer F>
        ? F
        : C;
