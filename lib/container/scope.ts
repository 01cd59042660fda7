import { isToken, isValueToken, nameOfKey } from '../binding/keys.js';
import { functionOfBuilt } from '../binding/providers.js';
import { alreadyResolved, notFromScope, providedTwice, twoTokens } from '../errors/wiring.js';
import { keyIn } from './changes.js';
import { Lookup } from './lookup.js';
import type { Registry } from './registry.js';
import type { Resolver } from './resolver.js';
import { ABSENT, ScopeStore } from './scope-store.js';
import { ASYNC_DISPOSE } from './symbols.js';

/** The implementation of `Scope`, where each method is described. */
export class Scope extends Lookup {
  readonly #registry: Registry;
  readonly #store: ScopeStore;

  constructor(resolver: Resolver) {
    const store = new ScopeStore(resolver.owner);
    super(resolver, store);
    this.#registry = resolver.registry;
    this.#store = store;
  }

  provide(key: unknown, value: unknown): this {
    const store = this.#store;
    if (!store.isOpen) store.assertOpen();
    const token = isToken(key) ? key : keyIn(this.#registry, key);
    if (!isToken(token) || !this.#registry.isFromScope(token)) {
      const name = nameOfKey(token);
      throw isToken(token) && this.#registry.hasRival(token)
        ? twoTokens([name])
        : notFromScope(name);
    }
    if (store.provided.has(token)) {
      throw store.provided.get(token) === ABSENT
        ? alreadyResolved(token.name, 'Provide')
        : providedTwice(token.name);
    }
    store.provided.set(token, isValueToken(token) ? value : functionOfBuilt(value, [token.name]));
    return this;
  }

  dispose(): Promise<void> {
    return this.#store.dispose();
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}
