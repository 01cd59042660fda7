import { isToken, nameOfKey, type ObjectKey, type TokenKey } from '../binding/keys.js';
import { functionOfBuilt } from '../binding/providers.js';
import { alreadyResolved, notFromScope, providedTwice, twoTokens } from '../errors/wiring.js';
import { keyIn } from '../wiring/changes.js';
import { isFromScope } from '../wiring/providers.js';
import { Lookup } from './lookup.js';
import type { Builder } from '../building/builder.js';
import { ABSENT, ScopeStore, UNSET } from '../lifecycle/scope-store.js';
import { ASYNC_DISPOSE } from '../lifecycle/symbols.js';

/** The implementation of `Scope`, where each method is described. */
export class Scope extends Lookup {
  readonly #builder: Builder;
  readonly #store: ScopeStore;

  constructor(builder: Builder) {
    const store = new ScopeStore(builder.registry, builder.owner);
    super(builder, store);
    this.#builder = builder;
    this.#store = store;
  }

  provide(key: unknown, value: unknown): this {
    const store = this.#store;
    if (!store.isOpen) store.assertOpen();
    const token = isToken(key) ? key : keyIn(this.#builder.registry, key);
    if (!this.#isFromScope(token)) {
      const name = nameOfKey(token);
      throw isToken(token) && this.#builder.registry.hasNameClash(token)
        ? twoTokens([name])
        : notFromScope(name);
    }
    const earlier = store.get(token);
    if (earlier === ABSENT) throw alreadyResolved(token.name, 'Provide');
    if (earlier !== UNSET) throw providedTwice(token.name);
    store.set(token, token.kind === 'valueToken' ? value : functionOfBuilt(value, [token.name]));
    return this;
  }

  dispose(): Promise<void> {
    return this.#store.dispose();
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  #isFromScope(key: ObjectKey): key is TokenKey {
    const { planner, registry } = this.#builder;
    return (
      isToken(key) &&
      (planner.known(key)?.recipe?.kind === 'fromScope' || isFromScope(registry, key))
    );
  }
}
