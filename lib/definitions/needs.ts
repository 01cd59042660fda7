import type { OtherOverload, Rule } from '../callable/messages.js';
import type { AnyFunction } from '../callable/types.js';
import { A_KEY, badDefinition } from '../errors/definitions.js';
import { quote } from '../errors/text.js';
import { isKey, isWrittenRecord, NEED, qualifiedNeedOf } from './keys.js';
import {
  declarationOf,
  needOf,
  type Need,
  type Receiver,
  type Reference,
  type Timing,
} from './recipe.js';
import { entriesOf } from './records.js';
import type { CallableKey, Key, Resolvable, Resolved } from './types.js';

/**
 * A need that is `undefined` when nothing provides `key`. A default counts as a provider.
 *
 * @example
 * class Contest extends Service({ notifier: optional(Notifier) }) {}
 */
export function optional<K extends Key>(key: K): Resolvable<Resolved<K> | undefined>;
export function optional(key: unknown): object {
  return { [NEED]: withChanges(readNeed('', key, 'The argument of optional()'), '', true) };
}

type CallableOrObjectToken = CallableKey | AnyObjectToken;

interface AnyObjectToken extends Resolvable<object> {
  readonly kind: 'objectToken';
}

/**
 * A need for a callable or an `objectToken` that is declared later, for import cycles and mutual
 * recursion. It is built at its first use.
 *
 * If two classes refer to each other, TypeScript can't infer their circular types. Write the
 * function type on one side: `lazy<(n: number) => boolean>(() => IsOdd)`.
 */
export function lazy<K extends CallableOrObjectToken>(
  key: (() => K) & Rule<'Write lazy(() => key)'>,
): Resolvable<Resolved<K>, K>;
export function lazy<F extends AnyFunction = never>(
  // This is `object` because, with a function type, TypeScript 5.4 would infer the return type of
  // `() => key`, and hit the circular reference.
  ...key: [F] extends [never] ? OtherOverload : [key: object]
): Resolvable<F>;
export function lazy(key: unknown): object {
  if (typeof key !== 'function' || declarationOf(key)) {
    throw badDefinition('The argument of lazy()', 'a function that returns a key', key);
  }
  const need = deferredNeed({ label: '', optional: false, lazy: true }, key as () => Reference);
  return { [NEED]: need };
}

/** A need whose key is looked up each time it is read. */
export function deferredNeed(need: Receiver & Timing, keyOf: () => Reference): Need {
  return {
    ...need,
    get key() {
      return keyOf();
    },
  };
}

function withChanges(need: Need, label: string, optional: boolean): Need {
  if (!need.lazy) return { ...need, label, optional };
  const timing: Timing = need.current ? { lazy: true, current: true } : { lazy: true };
  return deferredNeed({ label, optional, ...timing }, () => need.key);
}

/**
 * Converts a key, `optional(key)` or `lazy(() => key)` to a need. Otherwise returns `undefined`.
 */
export function asNeed(label: string | symbol, written: unknown): Need | undefined {
  if (typeof label === 'symbol') {
    const need = asNeed(String(label), written);
    return need && Object.assign(need, { symbol: label });
  }
  if (isKey(written)) return needOf(label, written);
  const qualified = qualifiedNeedOf(written);
  return qualified && withChanges(qualified, label, qualified.optional);
}

export function readNeed(name: string | symbol, written: unknown, subject?: string): Need {
  const need = asNeed(name, written);
  if (need) return need;
  const label = String(name);
  throw badDefinition(subject ?? `The need ${quote(label)}`, A_KEY, written, label ? [label] : []);
}

/** Reads the `[Db, Log]` that stands for the arguments of a constructor or a factory. */
export function readList(keys: readonly unknown[]): Need[] {
  return [...keys].map((each, index) => readNeed(`argument ${index + 1}`, each));
}

/** Reads the `{ db: Db }` of a factory or an injected function. */
export function readNeeds(fnName: string, record: unknown): Need[] {
  if (!isWrittenRecord(record)) {
    throw badDefinition(`The needs of ${fnName}`, 'a record of keys, such as { db: Db }', record);
  }
  return entriesOf(record).map(([label, written]) => readNeed(label, written));
}
