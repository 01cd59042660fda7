import type { ObjectKey } from '../definitions/keys.js';
import { targetFor, type Binding } from '../wiring/binding.js';
import { checkObject, functionOfBuilt } from '../definitions/providers.js';
import { alreadyResolved, notFromScope, providedTwice } from '../errors/wiring.js';
import { keyIn } from '../wiring/changes.js';
import { isFromScope } from '../wiring/providers.js';
import { Lookup } from './lookup.js';
import type { Builder } from '../building/builder.js';
import { readTimeout } from '../lifecycle/timeouts.js';
import { ScopeStore, UNSET } from '../lifecycle/scope-store.js';
import { ASYNC_DISPOSE } from '../callable/symbols.js';

/** The implementation of `Scope`, where each method is described. */
export class Scope extends Lookup {
  readonly #builder: Builder;
  readonly #store: ScopeStore;

  constructor(builder: Builder, outer?: ScopeStore) {
    const store = new ScopeStore(builder.registry, builder.owner, outer);
    super(builder, store);
    this.#builder = builder;
    this.#store = store;
  }

  provide(written: unknown, value: unknown): this {
    const store = this.#store;
    if (!store.isOpen) store.assertOpen();
    const { planner, registry } = this.#builder;
    const plan = planner.recall(written);
    const isKnown = plan?.id === written && plan?.recipe?.kind === 'fromScope';
    const { key, name, form } = isKnown
      ? (plan.binding as Binding)
      : targetFor(keyIn(registry, written));
    if (!isKnown && !isFromScope(registry, key as ObjectKey)) throw notFromScope(name);

    const product =
      form === 'value'
        ? value
        : (form === 'callable' ? functionOfBuilt : checkObject)(value, [name]);
    if (store.get(key) !== UNSET && !this.#builder.takeBackLooks(store, key)) {
      throw store.isReliedOn(key) ? alreadyResolved(name, 'Provide') : providedTwice(name);
    }
    store.borrow(value);
    store.provide(key, product);
    return this;
  }

  createScope(): Scope {
    this.#store.assertOpen();
    return new Scope(this.#builder, this.#store);
  }

  dispose(options?: unknown): Promise<void> {
    return this.#store.dispose(readTimeout('dispose()', options));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}
