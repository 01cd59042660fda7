import { ASYNC_DISPOSE, DISPOSE, SANDBOX_DISPOSERS } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

// One object may be reached through several keys, scopes and containers. This is the one record of
// who holds it, so that it is closed once, by the holder that outlives the others.

interface Hold {
  /** A holder with a lower rank lives longer. */
  readonly rank: number;
  /** How many holders of that rank there are. */
  count: number;
}

/** The rank of a holder whom nobody may relieve: the user, or a `dispose` option that the user wrote. */
const FINAL = -1;

const holds = new WeakMap<object, Hold>();

/** Ends one hold. It returns true for the last holder, who should now close the object. */
export type Release = () => boolean;

/** Takes hold of an object, unless it has a holder that will outlive this one. */
export function hold(object: object, rank: number): Release | undefined {
  const present = holds.get(object);
  if (present && present.rank < rank) return undefined;
  const own = present?.rank === rank ? present : { rank, count: 0 };
  holds.set(object, own);
  own.count++;
  return () => --own.count === 0 && holds.get(object) === own && holds.delete(object);
}

/** Keeps containers from closing a value that is the user's. If a container built it, it stays theirs. */
export function holdForUser(value: unknown): Release | undefined {
  if (!closeMethodOf(value)) return undefined;
  const rank = holds.get(value as object)?.rank ?? FINAL;
  return rank === FINAL ? hold(value as object, FINAL) : undefined;
}

export function closeMethodOf(value: unknown): Fn | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return undefined;
  try {
    const disposable = value as Record<PropertyKey, unknown> | null;
    // Each read has a site of its own, which V8 runs much faster than one site in a loop.
    let close = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE];
    for (const key of SANDBOX_DISPOSERS) close ??= disposable?.[key];
    return typeof close === 'function' ? (close as Fn) : undefined;
  } catch {
    // A strict proxy throws for whatever it does not have.
    return undefined;
  }
}
