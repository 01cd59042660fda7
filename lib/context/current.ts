import { NEED } from '../definitions/keys.js';
import { deferredNeed, readNeed } from '../definitions/needs.js';
import type { Key, Resolvable, Resolved } from '../definitions/types.js';

/**
 * Injects a function that resolves `key` in the current scope, which `within` sets. This lets a
 * singleton read a value of the current request. Outside any scope, the function throws `NO_SCOPE`
 * for a scoped key, or returns `undefined` if you wrote `current(optional(key))`.
 *
 * @example
 * factory({ id: current(optional(RequestId)) }, ({ id }) => (text) => console.log(id(), text));
 */
export function current<K extends Key>(key: K): Resolvable<() => Resolved<K>, K>;
export function current(key: unknown): object {
  const need = readNeed('', key, 'The argument of current()');
  const { optional } = need;
  return {
    [NEED]: deferredNeed({ label: '', optional, lazy: true, current: true }, () => need.key),
  };
}
