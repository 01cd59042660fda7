import type { Instance } from '../lifecycle/instance.js';
import type { Binding } from '../wiring/binding.js';
import type { Registry } from '../wiring/registry.js';
import { allActive, union, type Fake } from '../wiring/fake.js';

/**
 * What tells one input from another: the slot that holds it, or the binding of a value that was
 * given. Every forwarder counts as the same input, since it follows a fake by itself.
 */
export type Identity = Slot | Binding | 'forwarder' | 'absent';

/**
 * The place for the instance that one binding builds from one set of inputs. This is the whole of
 * overriding: a different value leads to another slot, a different callable does not, and
 * restoring leads back to the first slot, where the first instance still is.
 */
export class Slot {
  readonly inputs: readonly Identity[];
  /** The overrides without which no plan can lead here again. */
  readonly fakes: readonly Fake[];
  /** A singleton's instance. Those of a scoped binding are kept by their scopes, under the slot. */
  instance: Instance | undefined = undefined;
  /** For middleware whose factory had to be awaited: the instance that each container has built. */
  awaited: WeakMap<Registry, Instance> | undefined = undefined;

  constructor(binding: Binding, inputs: readonly Identity[]) {
    this.inputs = inputs;
    this.fakes = inputs.reduce(
      (fakes, input) => (typeof input === 'string' ? fakes : union(fakes, input.fakes)),
      binding.fakes,
    );
  }
}

interface Table {
  get(binding: Binding): readonly Slot[] | undefined;
  set(binding: Binding, slots: readonly Slot[]): unknown;
}

const NO_SLOTS: readonly Slot[] = [];

/** The slots of one container. They outlive its plans. */
export class Slots {
  #ofRegistered: Table | undefined = undefined;
  /** A loop of overrides would leave a `WeakMap` large, so this one is swept instead. */
  #ofOverrides: Map<Binding, readonly Slot[]> | undefined = undefined;
  /** For defaults and the like. A `WeakMap` for all would slow every collection. */
  #ofOthers: Table | undefined = undefined;

  slotFor(binding: Binding, inputs: readonly Identity[]): Slot {
    const byBinding = this.#tableFor(binding);
    const slots = byBinding.get(binding) ?? NO_SLOTS;
    const match = slots.find((slot) => slot.inputs.every((input, i) => input === inputs[i]));
    if (match) return match;
    // The slots of restored fakes go when another comes, so they never pile up.
    const slot = new Slot(binding, inputs);
    byBinding.set(binding, [slot].concat(slots.filter(({ fakes }) => allActive(fakes))));
    return slot;
  }

  #tableFor({ origin, fakes }: Binding): Table {
    if (origin === 'registered') return (this.#ofRegistered ??= new Map());
    if (fakes.length === 0) return (this.#ofOthers ??= new WeakMap());
    const table = (this.#ofOverrides ??= new Map<Binding, readonly Slot[]>());
    for (const binding of table.keys()) if (!allActive(binding.fakes)) table.delete(binding);
    return table;
  }
}
