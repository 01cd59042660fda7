import type { Instance } from '../lifecycle/instance.js';
import type { Binding } from '../wiring/binding.js';
import type { Registry } from '../wiring/registry.js';
import { allActive, union, type Fake } from '../wiring/fake.js';

/**
 * Identifies an input: by the slot that holds it, or by its binding if the value was given. All
 * forwarders count as the same input, because a forwarder switches to a fake without its consumer
 * being rebuilt.
 */
export type Identity = Slot | Binding | 'forwarder' | 'absent';

/**
 * Holds the instance that one binding builds from one set of inputs. Overriding rests on this.
 * Overriding a value changes the inputs of its dependents, so they get new slots and are rebuilt.
 * Overriding a callable leaves the inputs the same. Restoring the override leads back to the first
 * slot, which still holds the first instance.
 */
export class Slot {
  readonly inputs: readonly Identity[];
  /** The overrides that this slot depends on. Once any is restored, no plan can use the slot. */
  readonly fakes: readonly Fake[];
  /** A singleton's instance. A scoped instance is stored in its scope, with this slot as key. */
  instance: Instance | undefined = undefined;
  /** For middleware with an async factory: the instance that each container has built. */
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
  /** Overriding in a loop would leave a `WeakMap` large, so this is a `Map` that gets swept. */
  #ofOverrides: Map<Binding, readonly Slot[]> | undefined = undefined;
  /**
   * For defaults and other unregistered bindings. Using a `WeakMap` for registered bindings too
   * would slow down garbage collection.
   */
  #ofOthers: Table | undefined = undefined;

  slotFor(binding: Binding, inputs: readonly Identity[]): Slot {
    const byBinding = this.#tableFor(binding);
    const slots = byBinding.get(binding) ?? NO_SLOTS;
    const match = slots.find((slot) => slot.inputs.every((input, i) => input === inputs[i]));
    if (match) return match;
    // Drop the slots of restored fakes whenever a slot is added, so that they never pile up.
    const slot = new Slot(binding, inputs);
    const kept = slots.filter(({ fakes }) => allActive(fakes));
    // `concat` is slow, and most bindings only ever have one slot.
    byBinding.set(binding, kept.length === 0 ? [slot] : [slot].concat(kept));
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
