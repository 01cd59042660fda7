import { ASYNC_DISPOSE, DISPOSE, SANDBOX_DISPOSERS } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

// The same object may be reachable through several keys, scopes and containers. This module tracks
// who holds each object, so that it is closed only once, by its longest-lived holder.

interface Hold {
  /** A holder with a lower rank lives longer. */
  readonly rank: number;
  /** How many holders of that rank there are. */
  count: number;
}

/**
 * The rank that no other holder can take over from. It is for the user, and for a `dispose` option
 * that the user wrote.
 */
const FINAL = -1;

const holds = new WeakMap<object, Hold>();

/** Ends one hold. It returns true for the last holder, who should now close the object. */
export type Release = () => boolean;

/** Adds a holder of an object. Returns `undefined` if a longer-lived holder already has it. */
export function hold(object: object, rank: number): Release | undefined {
  const present = holds.get(object);
  if (present && present.rank < rank) return undefined;
  const own = present?.rank === rank ? present : { rank, count: 0 };
  holds.set(object, own);
  own.count++;
  return () => --own.count === 0 && holds.get(object) === own && holds.delete(object);
}

/**
 * Stops containers from closing a value that the user supplied. If a container built the value and
 * already holds it, this does nothing, and that container still closes it.
 */
export function holdForUser(value: unknown): Release | undefined {
  if (!closeMethodOf(value)) return undefined;
  const rank = holds.get(value as object)?.rank ?? FINAL;
  return rank === FINAL ? hold(value as object, FINAL) : undefined;
}

export function closeMethodOf(value: unknown): Fn | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return undefined;
  try {
    const disposable = value as Record<PropertyKey, unknown> | null;
    // These reads are written out because V8 runs them much faster than one keyed read in a loop.
    let close = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE];
    for (const key of SANDBOX_DISPOSERS) close ??= disposable?.[key];
    return typeof close === 'function' ? (close as Fn) : undefined;
  } catch {
    // Some proxies throw when an unknown property is read.
    return undefined;
  }
}
