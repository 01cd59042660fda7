import { nameOfKey } from '../definitions/keys.js';
import { targetFor, type Binding, type BindingTarget } from '../wiring/binding.js';
import { checkObject, functionOfBuilt } from '../definitions/providers.js';
import { alreadyResolved, notFromScope, providedTwice } from '../errors/wiring.js';
import { keyIn } from '../wiring/changes.js';
import { isFromScope } from '../wiring/providers.js';
import { Lookup } from './lookup.js';
import type { Builder } from '../building/builder.js';
import { shutDown } from '../lifecycle/shutdown.js';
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
    const plan = this.#builder.planner.recall(written);
    const isKnown = plan?.id === written && plan?.recipe?.kind === 'fromScope';
    const { key, name, form } = isKnown ? (plan.binding as Binding) : this.#targetOf(written);
    const product =
      form === 'value'
        ? value
        : (form === 'callable' ? functionOfBuilt : checkObject)(value, [name]);
    if (store.get(key) !== UNSET) this.#makeRoomFor(key, name);
    store.borrow(value);
    store.provide(key, product);
    return this;
  }

  createScope(): Scope {
    this.#store.assertOpen();
    return new Scope(this.#builder, this.#store);
  }

  dispose(options?: unknown): Promise<void> {
    return shutDown(this.#store, readTimeout('dispose()', options));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }

  #targetOf(written: unknown): BindingTarget {
    const { registry } = this.#builder;
    const key = keyIn(registry, written);
    if (!isFromScope(registry, key)) throw notFromScope(nameOfKey(key));
    return targetFor(key);
  }

  /** The scope has a value for the key already. It can be replaced if only `current` read it. */
  #makeRoomFor(key: unknown, name: string): void {
    if (this.#builder.takeBackLooks(this.#store, key)) return;
    throw this.#store.isReliedOn(key) ? alreadyResolved(name, 'Provide') : providedTwice(name);
  }
}
