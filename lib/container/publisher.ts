import { inversifyIdOf, isToken, type ObjectKey } from '../definitions/keys.js';
import { declarationOf } from '../definitions/recipe.js';
import { boundInInversify } from '../errors/wiring.js';
import type { Bridge } from '../inversify/bridge.js';

/** Binds a container's registered keys in the application's inversify container. */
export class Publisher {
  readonly #bridge: Bridge;
  readonly #published = new Set<ObjectKey>();

  constructor(bridge: Bridge) {
    this.#bridge = bridge;
  }

  /**
   * Publishes all of the keys, or throws and publishes none. A class that inversify binds already
   * is skipped, so each container keeps its own binding for it.
   */
  publish(keys: readonly ObjectKey[], resolve: (key: ObjectKey) => unknown): void {
    const isBound = (key: ObjectKey) =>
      isToken(key) ? this.#bridge.has(key.id) : this.#bridge.hasOwn(key);
    const unpublished = keys.filter((key) => !declarationOf(key) && !this.#published.has(key));
    const taken = unpublished.filter(isToken).find(isBound);
    if (taken) throw boundInInversify(taken.name);
    for (const key of unpublished.filter((each) => !isBound(each))) {
      this.#bridge.publish(inversifyIdOf(key), () => resolve(key));
      this.#published.add(key);
    }
  }

  withdrawAll(): void {
    for (const key of this.#published) this.#bridge.withdraw(inversifyIdOf(key));
  }
}
