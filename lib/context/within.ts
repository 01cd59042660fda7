import { AsyncLocalStorage } from 'node:async_hooks';
import type { Container, Scope } from '../container/api.js';
import { badArgument } from '../errors/definitions.js';
import { context, SUPPLY, type InForce } from '../lifecycle/in-force.js';

/**
 * Runs `fn`, and everything that it awaits, with a scope or a container in force, and returns the
 * result of `fn`. Inside, `X.call()`, `new SomeService()` and a direct call of an `injected`
 * function take their collaborators from that scope or container, and so does `current(key)`.
 * `within` disposes nothing.
 *
 * @example
 * await using scope = app.createScope().provide(RequestId, id);
 * await within(scope, () => Deliver.call(parcel));
 */
export function within<Result>(place: Scope | Container, fn: () => Result): Result;
export function within(place: unknown, fn: unknown): unknown {
  if (typeof (place as Partial<InForce> | null | undefined)?.[SUPPLY] !== 'function') {
    throw badArgument('The first argument of within()', 'a scope or a container', place);
  }
  if (typeof fn !== 'function') {
    throw badArgument('The second argument of within()', 'a function', fn);
  }
  context.storage ??= new AsyncLocalStorage<InForce | undefined>();
  return context.storage.run(place as InForce, fn as () => unknown);
}
