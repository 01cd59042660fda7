import { ASYNC_DISPOSE, DISPOSE } from '../callable/symbols.js';
import type { Fn } from '../callable/types.js';

/** What was registered or provided as a value. No container closes it, by whatever route it comes. */
const given = new WeakSet();

/** What some instance will close, so that two keys for one object close it once. */
export const owned = new WeakSet();

/** What is owned now stays its owner's, and a pool may lend it to another owner afterwards. */
export function markGiven(value: unknown): void {
  if (closeMethodOf(value) && !owned.has(value as object)) given.add(value as object);
}

export function isGivenOrOwned(value: unknown): boolean {
  return given.has(value as object) || owned.has(value as object);
}

export function closeMethodOf(value: unknown): Fn | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return undefined;
  try {
    const disposable = value as Record<symbol, unknown> | null;
    const close = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE];
    return typeof close === 'function' ? (close as Fn) : undefined;
  } catch {
    // A strict proxy throws for whatever it does not have.
    return undefined;
  }
}
