import { FORWARDS_TO } from '../binding/keys.js';
import { functionFor } from '../callable/to-function.js';
import type { AnyFunction, Callable, Fn, FunctionOf } from '../callable/types.js';
import { forbiddenCall } from '../errors/callables.js';

/** A function of type `F` that remembers how it was called. */
export type Recorder<F extends AnyFunction> = F & {
  /** The arguments of each call so far, oldest first. A call that threw is there too. */
  readonly calls: Parameters<F>[];
};

/**
 * A fake that records its calls, and passes them on to `impl` if there is one.
 *
 * @example
 * const notifier = recorder<(text: string) => void>();
 * app.with(Notifier, notifier).call('deliver', pkg);
 * assert.deepEqual(notifier.calls, [['On its way']]);
 */
export function recorder<F extends AnyFunction = (...args: unknown[]) => undefined>(): NoInfer<
  Recorder<F>
>;
export function recorder<Args extends unknown[], Result>(
  impl: (...args: Args) => Result,
): Recorder<(...args: Args) => Result>;
export function recorder<C extends Callable>(
  impl: C,
): Recorder<Extract<FunctionOf<C>, AnyFunction>>;
export function recorder<F extends AnyFunction>(impl: Callable<F>): Recorder<F>;
export function recorder(impl?: unknown): unknown {
  const fake = recording(impl === undefined ? undefined : functionFor(impl, ['recorder']));
  return Object.defineProperty(fake, FORWARDS_TO, { value: impl });
}

/** A fake that fits any callable, and throws `FORBIDDEN_CALL`. It records the call too. */
export function forbidden(): Recorder<(...args: unknown[]) => never>;
export function forbidden(): unknown {
  return forbiddenAs(undefined);
}

export function forbiddenAs(name: string | undefined): Fn {
  return recording(() => {
    throw forbiddenCall(name);
  });
}

function recording(impl: Fn | undefined): Fn {
  const calls: (readonly unknown[])[] = [];
  const fake: Fn = (...args) => {
    calls.push(args);
    return impl?.(...args);
  };
  return Object.assign(fake, { calls });
}
