import { ASYNC_DISPOSE, DISPOSE, SANDBOX_DISPOSERS } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

// The same object may be reachable through several keys, scopes and containers. This module tracks
// who has claimed each object, so that it is closed only once, by whoever lives longest.

interface Claim {
  /** The lower the rank, the longer the claim lasts. */
  readonly rank: number;
  /** How many claims of that rank there are. */
  count: number;
}

/**
 * The rank that no other claim can take over from. It is for the user, and for a `dispose` option
 * that the user wrote.
 */
const FINAL = -1;

const claims = new WeakMap<object, Claim>();

/** Ends one claim. It returns true for the last one, whose owner should now close the object. */
export type Release = () => boolean;

/** Claims an object. Returns `undefined` if the object has a claim that lasts longer. */
export function claim(object: object, rank: number): Release | undefined {
  const present = claims.get(object);
  if (present && present.rank < rank) return undefined;
  const own = present?.rank === rank ? present : { rank, count: 0 };
  claims.set(object, own);
  own.count++;
  return () => --own.count === 0 && claims.get(object) === own && claims.delete(object);
}

/**
 * Stops containers from closing a value that the user supplied. If a container built the value and
 * has claimed it, this does nothing, and that container still closes it.
 */
export function claimForUser(value: unknown): Release | undefined {
  if (!closeMethodOf(value)) return undefined;
  const rank = claims.get(value as object)?.rank ?? FINAL;
  return rank === FINAL ? claim(value as object, FINAL) : undefined;
}

export function closeMethodOf(value: unknown): Fn | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return undefined;
  try {
    const disposable = value as Record<PropertyKey, unknown> | null;
    // These reads are written out because V8 runs them much faster than one keyed read in a loop.
    const close =
      disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE] ?? sandboxDisposerOf(disposable);
    return typeof close === 'function' ? (close as Fn) : undefined;
  } catch {
    // Some proxies throw when an unknown property is read.
    return undefined;
  }
}

function sandboxDisposerOf(value: Record<PropertyKey, unknown> | null): unknown {
  return SANDBOX_DISPOSERS.length > 0 && SANDBOX_DISPOSERS.map((key) => value?.[key]).find(Boolean);
}
