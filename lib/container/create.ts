import { readSettings } from '../definitions/settings.js';
import { Builder } from '../building/builder.js';
import { badArgument } from '../errors/definitions.js';
import { Bridge, type InversifyContainer } from '../inversify/bridge.js';
import { BridgedBindings } from '../wiring/bridged.js';
import { Registry } from '../wiring/registry.js';
import type { Container as PublicContainer } from './api.js';
import type { HasKnownNames, IfComplete } from './completeness.js';
import { Container, isContainer } from './container.js';
import { Publisher } from './publisher.js';

/** The options of `createContainer`. */
export interface ContainerOptions {
  /**
   * An inversify container to work with. Its classes can inject every token that is registered
   * here, by `token.id`. Keys that are not registered here are looked up in the inversify
   * container.
   */
  readonly inversify?: InversifyContainer | undefined;
}

/**
 * Makes an empty container.
 *
 * @example
 * const app = createContainer().register(Notifier, sms).register('deliver', Deliver);
 */
export function createContainer(): PublicContainer<object, never>;
/** Makes an empty container that works with inversify's, which may provide any token or class. */
export function createContainer(
  options: ContainerOptions | undefined,
): PublicContainer<object, object>;
export function createContainer(options?: unknown): unknown {
  const { inversify } = readSettings('createContainer()', options, ['inversify']);
  const bridge = inversify === undefined ? undefined : new Bridge(inversify);
  const registry = new Registry(undefined, bridge && new BridgedBindings(bridge));
  return new Container(new Builder(registry), bridge && new Publisher(bridge));
}

/**
 * Validates and returns `app`. The call doesn't compile if a key that `app` needs has no provider
 * in its chain of calls. On the returned container, using an unregistered name doesn't compile
 * either.
 *
 * @example
 * export const app = complete(createContainer().include(users).include(database));
 */
export function complete<Names, Provided, Needed>(
  app: IfComplete<PublicContainer<Names, Provided, Needed>, Provided, Needed>,
): PublicContainer<Names, Provided, Needed, HasKnownNames<Provided>>;
export function complete(app: unknown): unknown {
  if (!isContainer(app)) throw badArgument('The argument of complete()', 'a container', app);
  return app.validate();
}
