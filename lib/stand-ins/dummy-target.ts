import { INSPECT } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

/**
 * The target for a proxy that stands for something else. It is a dummy: with a frozen object there,
 * proxy invariants would force the traps to return that object's values. Node's `inspect` reads the
 * target without the traps.
 *
 * A function's target is a bound function, which supports `new` and has no fixed properties.
 */
export function dummyTarget(isFunction: boolean, inspect: Fn): object {
  return isFunction
    ? Object.assign(Object.bind(undefined), { [INSPECT]: inspect })
    : { [INSPECT]: inspect };
}
