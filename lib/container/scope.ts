import type { ObjectKey } from '../binding/keys.js';
import { subjectFor, type Binding } from '../wiring/binding.js';
import { checkObject, functionOfBuilt } from '../binding/providers.js';
import { alreadyResolved, notFromScope, providedTwice } from '../errors/wiring.js';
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

  provide(written: unknown, value: unknown): this {
    const store = this.#store;
    if (!store.isOpen) store.assertOpen();
    const { planner, registry } = this.#builder;
    const plan = planner.known(written);
    const isKnown = plan?.id === written && plan?.recipe?.kind === 'fromScope';
    const { key, name, form } = isKnown
      ? (plan.binding as Binding)
      : subjectFor(keyIn(registry, written));
    if (!isKnown && !isFromScope(registry, key as ObjectKey)) throw notFromScope(name);

    const earlier = store.get(key);
    if (earlier === ABSENT) throw alreadyResolved(name, 'Provide');
    if (earlier !== UNSET) throw providedTwice(name);
    store.set(
      key,
      form === 'value'
        ? value
        : (form === 'callable' ? functionOfBuilt : checkObject)(value, [name]),
    );
    return this;
  }

  dispose(): Promise<void> {
    return this.#store.dispose();
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.dispose();
  }
}
