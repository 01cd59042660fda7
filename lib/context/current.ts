import { NEED } from '../definitions/keys.js';
import { deferredNeed, readNeed } from '../definitions/needs.js';
import type { Key, Resolvable, Resolved } from '../definitions/types.js';

/**
 * A need that gives a function, which returns what `key` resolves to in the scope that `within` has
 * put in force. So a singleton can know the request. With no scope in force, a scoped key is
 * `NO_SCOPE`, and `current(optional(key))` gives `undefined`.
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
