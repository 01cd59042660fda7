import { readSettings } from '../definitions/settings.js';
import { Builder } from '../building/builder.js';
import { Bridge, type InversifyContainer } from '../inversify/bridge.js';
import { Engine } from '../inversify/engine.js';
import { BridgedBindings } from '../wiring/bridged.js';
import { Registry } from '../wiring/registry.js';
import type { Container as PublicContainer } from './api.js';
import { Container } from './container.js';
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
  return new Container(new Builder(registry, undefined, Engine), bridge && new Publisher(bridge));
}
