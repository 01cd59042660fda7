// The advice for a provider `P` that does not fit its key, chosen from what was passed. A tip is
// `never` where the types say enough.
import type { Tip } from '../callable/messages.js';
import type { AnyFunction, ClassOfMethodObject } from '../callable/types.js';
import type { CallableKey, Resolvable, Resolved } from '../definitions/types.js';

type AnyClass = abstract new (...args: never[]) => unknown;

export type ArgumentsAdvice = 'List the keys of its arguments: construct(Class, { args: [...] })';

export type ClassTip<T, P> = P extends new () => unknown
  ? never
  : P extends new (...args: never[]) => T
    ? Tip<'Use construct(Class, { args })'>
    : never;

export type PromiseTip<P> =
  P extends Promise<unknown> ? Tip<'Await it, or return it from a factory'> : never;

export type ListTip<P> = P extends readonly unknown[]
  ? Tip<'A list follows a class: register(key, Class, [keys])'>
  : never;

export type OptionsTip<Third> = Third extends { lifetime: unknown } | { dispose: unknown }
  ? Tip<'For options, use construct(Class, { args, lifetime })'>
  : never;

/** For a `valueToken`. */
export type ValueTip<P> =
  P extends Resolvable<unknown>
    ? never
    : P extends AnyFunction
      ? Tip<'To make the value with a function, use factory(needs, fn)'>
      : P extends AnyClass
        ? Tip<'For an instance, use construct(Class)'>
        : PromiseTip<P>;

/** For a callable that is of the wrong type for its `token`. */
export type CallableTip<P> = [P] extends [(...args: never[]) => AnyFunction]
  ? Tip<'To make the callable, use factory(needs, fn)'>
  : never;

/** For what can provide no `token` or name at all. */
export type NotCallableAdvice<P> =
  P extends ClassOfMethodObject<unknown>
    ? 'This class defines no call method'
    : P extends abstract new (...args: never[]) => { readonly call: AnyFunction }
      ? 'List the keys of its arguments: construct(Class, { args })'
      : 'Not callable. For an object use an objectToken, for data use a valueToken';

/** For the key of `call`. If it is wrong, the compiler takes `K` to be every key of a callable. */
export type CallTip<K> = [CallableKey] extends [K] ? Tip<'Not a callable: use resolve'> : never;

/** For a fake that has only some members of what the key `K` resolves to. */
export type PartialTip<K, P> = [K] extends [string]
  ? never
  : [keyof P] extends [never]
    ? never
    : Resolved<K> extends AnyFunction | string | number | boolean
      ? never
      : P extends Partial<Resolved<K>>
        ? Tip<'To fake only some members, use partial({ ... })'>
        : never;
