import type { Container as PublicContainer } from './api.js';
import type { HasKnownNames, IfComplete } from './completeness.js';
import { isContainer } from './container.js';
import { badArgument } from '../errors/definitions.js';

/**
 * Validates and returns `app`. The call doesn't compile if a key that `app` needs has no provider
 * in its chain of calls. On the returned container, using an unregistered name doesn't compile
 * either.
 *
 * @example
 * export const app = complete(createContainer().include(users).include(database));
 */
export function complete<Names, Provided, Needed>(
  // The compiler checks `this` first, and so reports the key without printing the container's type.
  // `app` is checked as well, for when `complete` is passed as a callback.
  this: IfComplete<unknown, Provided, Needed>,
  app: IfComplete<PublicContainer<Names, Provided, Needed>, Provided, Needed>,
): PublicContainer<Names, Provided, Needed, HasKnownNames<Provided>>;
export function complete(app: unknown): unknown {
  if (!isContainer(app)) throw badArgument('The argument of complete()', 'a container', app);
  return app.validate();
}
