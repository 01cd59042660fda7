// An object that is taken from a stand-in, such as `db.user`, stays bound to the client that was
// behind it then. A singleton that keeps one misses each substitution, so callwire warns of it.
import { isObject } from '../callable/classify.js';
import { behind, type Lead } from '../callable/lead.js';
import { isPromise } from '../callable/promises.js';
import { peek } from '../errors/peek.js';

/** A singleton that is being built. */
export interface Taker {
  readonly name: string;
  /** The key that it goes around, if it is a layer. It is built again for each substitution. */
  readonly around: unknown;
}

/** Stand-ins read this at every use, so it is a variable and not a function. */
export let taker: Taker | undefined;

/** Returns the taker before, for the caller to put back. A callback would deepen the stack. */
export function setTaker(next: Taker | undefined): Taker | undefined {
  const before = taker;
  taker = next;
  return before;
}

/** Tells `lead` of a member's value or a method's result, unless it is a promise or the client. */
export function noteIfTaken(lead: Lead, member: string, value: unknown): void {
  if (!isObject(value) || isPromise(value)) return;
  if (peek(() => behind(value) !== behind(lead.current()))) lead.noteTaken?.(member);
}
