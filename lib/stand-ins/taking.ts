// An object that is taken from a stand-in, such as `db.user`, stays bound to the client that was
// behind it then. A singleton that keeps one misses each substitution, so callwire warns of it.
import { isObject } from '../callable/classify.js';
import { behind, leadOf, type Lead } from '../callable/lead.js';
import { peek } from '../errors/peek.js';

/** The singleton that is being built, and so takes whatever is read from a stand-in meanwhile. */
export interface Taker {
  readonly name: string;
  /**
   * The key that it goes around, if it is a layer. It may keep objects from that key, because it is
   * built again for each substitution.
   */
  readonly around: unknown;
  /** The warnings to give once it is built, when all that it took is known. */
  warnings?: (() => void)[];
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

/** Tells `lead` of a property's value. Nothing is read from it, since that may wake a lazy proxy. */
export function noteProperty(lead: Lead, name: string, value: unknown): void {
  if (peek(() => isBound(lead, value) && !(value instanceof Promise))) lead.noteTaken?.(name);
}

/** Tells `lead` of a method's result. Prisma and drizzle tag their queries as kinds of promise. */
export function noteResult(lead: Lead, name: string, value: unknown): void {
  const isPromise = () => Object.prototype.toString.call(value).endsWith('Promise]');
  if (peek(() => isBound(lead, value) && !isPromise())) lead.noteTaken?.(`${name}()`);
}

/** Whether `value` would stay bound to the target. A stand-in would not, and nor would the target. */
function isBound(lead: Lead, value: unknown): boolean {
  return isObject(value) && !leadOf(value) && value !== behind(lead.current());
}
