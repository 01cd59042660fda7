import { notCallable } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { passingOn } from './callee.js';
import { classify } from './classify.js';
import { checkTakesNoArguments } from './constructors.js';
import type { Capture, OnlyFor } from './messages.js';
import type { Callable, Constructor, Fn, FunctionOf } from './types.js';

/**
 * Turns any callable into a plain function. A function comes back as it is. A class whose
 * instances have `call` is built at the first call, once.
 *
 * @example
 * names.forEach(toFunction(Greeter));
 */
export function toFunction<C extends Callable>(callable: C): FunctionOf<C>;
export function toFunction<F extends (...args: never[]) => unknown, C = never>(
  callable: Callable<F> | Capture<C>,
  ..._: OnlyFor<C, Callable>
): F;
export function toFunction(callable: unknown): unknown {
  return functionFor(callable, []);
}

/** {@link toFunction} for a value of unknown type. `path` names the value in error messages. */
export function functionFor(callable: unknown, path: Path): Fn {
  switch (classify(callable)) {
    case 'function':
      return callable as Fn;
    case 'object':
      return throughCall(callable as { call: Fn });
    case 'class':
      return builtAtFirstCall(callable as Constructor, path);
    case undefined:
      throw notCallable(callable, path);
  }
}

function throughCall(object: { call: Fn }): Fn {
  return passingOn(
    (...args) => object.call(...args),
    () => object.call,
  );
}

function builtAtFirstCall(Class: Constructor, path: Path): Fn {
  checkTakesNoArguments(Class, path);
  let call: Fn | undefined;
  return passingOn(
    (...args) => (call ??= functionFor(new Class(), path))(...args),
    () => call,
  );
}
