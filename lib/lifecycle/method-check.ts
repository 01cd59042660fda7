import { methodOf } from '../callable/method.js';
import { peek } from '../errors/peek.js';
import { outsideAnySubstitution } from './in-force.js';

/**
 * Throws unless what a key resolved to has the method. A replacement may lack it, as a transaction
 * lacks `transaction`, so the key's own object is asked too.
 */
export function checkHasMethod(receiver: unknown, name: PropertyKey): void {
  const find = () => methodOf(receiver, name);
  if (!peek(find)) outsideAnySubstitution(find);
}
