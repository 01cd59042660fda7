import type { Tip } from '../callable/messages.js';
import type { AnyFunction } from '../callable/types.js';
import { notDerivable } from '../errors/objects.js';
import { DERIVATION, isDerivation, isToken, kindOfKey, NEED, type Derivation } from './keys.js';
import { needOf } from './recipe.js';
import { assertFunction } from './settings.js';
import type { Resolvable, Resolved } from './types.js';

/** An `objectToken`, or what `derived` returns. */
type Derivable = Resolvable<object> &
  ({ readonly kind: 'objectToken' } | { readonly '~derived': true });

/** Refuses what a stand-in cannot stand for. */
type Holdable<T> =
  T extends Promise<unknown>
    ? Tip<'Pick an object, and leave the awaiting to whoever uses it'>
    : T extends AnyFunction
      ? Tip<'Hold a function as a member: (db) => ({ find: db.find })'>
      : T;

/**
 * A need, or a provider for an `objectToken`, that is a stand-in for a part of another object. It
 * follows `key` into a fake or a transaction, which a part that you hold yourself would miss.
 *
 * `pick` runs once for each object that is behind `key`. Its result is never closed.
 *
 * @example
 * app.register(Users, [derived(Db, (db) => db.user)]);
 */
export function derived<K extends Derivable, T extends object>(
  key: K | Tip<'Only an objectToken, or another derived(), can be followed'>,
  pick: (object: Resolved<K>) => T & Holdable<T>,
): Resolvable<T, K> & { readonly '~derived': true };
export function derived(key: unknown, pick: unknown): object {
  const isFollowed = isToken(key) ? key.kind === 'objectToken' : isDerivation(key);
  if (!isFollowed) throw notDerivable(key, kindOfKey(key));
  assertFunction('The second argument of derived()', pick);
  const source = key as Derivation['source'];
  const derivation: Derivation = {
    [DERIVATION]: true,
    name: `derived(${source.name})`,
    source,
    pick,
  };
  return Object.assign(derivation, { [NEED]: needOf('', derivation) });
}
