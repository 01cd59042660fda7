// An object that is taken from a stand-in, such as `db.user`, stays bound to the client that was
// behind it then. A singleton that keeps one misses each substitution, so callwire warns of it.
import { isObject } from '../callable/classify.js';
import { behind, type Lead } from '../callable/lead.js';
import { isPromise } from '../callable/promises.js';
import { peek } from '../errors/peek.js';

/** The singleton that is being built, and so takes whatever is read from a stand-in meanwhile. */
export interface Taker {
  readonly name: string;
  /**
   * The key that it goes around, if it is a layer. It may keep objects from that key, because it is
   * built again for each substitution.
   */
  readonly around: unknown;
}

/** Stand-ins read this at every use, so it is a variable and not a function. */
export let taker: Taker | undefined;

/**
 * Returns the previous taker, for the caller to put back. Taking a callback instead would add
 * frames to the stack for each singleton in a chain.
 */
export function setTaker(next: Taker | undefined): Taker | undefined {
  const before = taker;
  taker = next;
  return before;
}

/**
 * Tells `lead` if `value`, which came from `member`, is an object that would stay bound to its
 * target. A promise doesn't count, and nor does the target itself.
 */
export function noteIfTaken(lead: Lead, member: string, value: unknown): void {
  if (!isObject(value) || isPromise(value)) return;
  if (peek(() => behind(value) !== behind(lead.current()))) lead.noteTaken?.(member);
}
