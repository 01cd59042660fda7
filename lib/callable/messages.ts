// Types that shape what the compiler says about a wrong argument.

/**
 * Adds advice to a compiler error. As a member of a union it matches no value, but TypeScript
 * prints `_Text` when an argument doesn't fit the union. An alias of a `Tip` would hide the text.
 */
export interface Tip<_Text> {
  readonly tip: never;
}

/** Like `Tip`, but for an intersection: it requires nothing, and only shows `_Text` in errors. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- It is only a label.
export interface Rule<_Text> {}

/** Accepts nothing. In a union, it makes the compiler infer `T` from the whole argument. */
// Were it a condition itself, an argument whose type is one too, such as `Resolved<K>`, would be
// matched with it branch by branch.
export type Capture<T> = T & NeverOnceKnown<T>;

/** `never`, but only once `T` has been inferred. Until then the compiler sees `Meanwhile`. */
type NeverOnceKnown<T, Meanwhile = unknown> = [NoInfer<T>] extends [unknown] ? never : Meanwhile;

/** Accepts nothing. In a union, it lets a lambda leave its parameters untyped if `T` is `any`. */
export type UntypedLambda<T> = NeverOnceKnown<T, Lambda>;

/** Gives a lambda's parameters the type `any`. */
export interface Lambda {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- The key's own type is `any`.
  (...args: any[]): unknown;
  /** Or else the `call` of an object literal would get its types from `Function.prototype.call`. */
  readonly call: never;
}

/**
 * Whether the argument `T` is a `Wanted`, or is not known. If `T` is a caller's type parameter, a
 * plain `extends` stays undecided. This one is `true` as soon as the parameter's constraint fits.
 */
export type Fits<T, Wanted> = T[] extends (infer _ extends Wanted)[]
  ? true
  : unknown extends T
    ? true
    : false;

/**
 * The type of a parameter: `Accepted` if the argument `T` is the right sort of thing, and otherwise
 * `Advice`. The compiler then prints the advice, and does not explain why each form of `Accepted`
 * fails. Everything that is `Accepted` must be a `Sort`.
 */
export type OrAdvice<T, Sort, Accepted, Advice> = Fits<T, Sort> extends true ? Accepted : Advice;

/**
 * A rest parameter that no call can fill. The compiler drops an overload that ends in it for having
 * the wrong length. It then explains the one overload that is left, and does not list them all.
 */
export type OtherOverload = [never: never, fits: never];

/** Ends an overload that should be tried only if the argument `T` is a `Wanted`. */
export type OnlyFor<T, Wanted> = Fits<T, Wanted> extends true ? [] : OtherOverload;
