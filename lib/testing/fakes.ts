import { FORWARDS_TO } from '../definitions/keys.js';
import { declarationOf, needOf, type Inputs } from '../definitions/recipe.js';
import { passingOn } from '../callable/callee.js';
import type { Capture, OnlyFor, Tip } from '../callable/messages.js';
import { ignore } from '../callable/promises.js';
import { declaredFunction } from '../declare/injected.js';
import { functionFor } from '../callable/to-function.js';
import type { AnyFunction, Callable, Fn, FunctionOf } from '../callable/types.js';
import { forbiddenCall } from './errors.js';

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
export function recorder<Args extends unknown[], Result, C = never>(
  impl: ((...args: Args) => Result) | Capture<C>,
  ..._: OnlyFor<C, AnyFunction>
): Recorder<(...args: Args) => Result>;
export function recorder<C extends Callable | object | string | number | boolean>(
  impl: C,
  ..._: OnlyFor<C, Callable>
): Recorder<Extract<FunctionOf<C>, AnyFunction>>;
export function recorder<F extends AnyFunction>(
  impl: Callable<F> | Tip<'To return a value, write recorder(() => value)'> | undefined,
): Recorder<F>;
export function recorder(impl?: unknown): unknown {
  const calls: Inputs[] = [];
  const declared = declarationOf(impl);
  // A method object or an injected function must get its collaborators from the container.
  const fake =
    declared && declared.kind !== 'service'
      ? recorderOfKey(impl as object, calls)
      : recording(calls, impl === undefined ? ignore : functionFor(impl, ['recorder']));
  return Object.defineProperty(Object.assign(fake, { calls }), FORWARDS_TO, { value: impl });
}

/** A fake that fits any callable, and throws `FORBIDDEN_CALL`. It records the call too. */
export function forbidden(): Recorder<(...args: unknown[]) => never>;
export function forbidden(): unknown {
  return forbiddenAs(undefined);
}

export function forbiddenAs(name: string | undefined): Fn {
  const calls: Inputs[] = [];
  const fake = recording(calls, () => {
    throw forbiddenCall(name);
  });
  return Object.assign(fake, { calls });
}

/** Records each call, and passes it on to what `key` resolves to. */
function recorderOfKey(key: object, calls: Inputs[]): Fn {
  const link = (inputs: () => Inputs) =>
    recording(calls, (...args) => (inputs()[0] as Fn)(...args));
  return declaredFunction({ kind: 'injected', name: 'recorder', needs: [needOf('', key)], link });
}

export function recording(calls: Inputs[], impl: Fn): Fn {
  const record: Fn = (...args) => {
    calls.push(args);
    return impl(...args);
  };
  return passingOn(record, () => impl);
}
