import type { Instance } from '../lifecycle/instance.js';
import type { Binding } from '../wiring/binding.js';
import { allActive, union, type Fake } from '../wiring/fake.js';

/** What an input is known by. Every forwarder is `undefined`, and every absent need is `null`. */
export type Identity = Slot | Binding | undefined | null;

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

  constructor(binding: Binding, inputs: readonly Identity[]) {
    this.inputs = inputs;
    this.fakes = inputs.reduce(
      (fakes, input) => (input ? union(fakes, input.fakes) : fakes),
      binding.fakes,
    );
  }
}

const NO_SLOTS: readonly Slot[] = [];

/** The slots of one container. They outlive its plans. */
export class Slots {
  #ofLasting: Map<Binding, readonly Slot[]> | undefined = undefined;
  /** For fakes and defaults. A `WeakMap` for all would slow every collection. */
  #ofPassing: WeakMap<Binding, readonly Slot[]> | undefined = undefined;

  slotFor(binding: Binding, inputs: readonly Identity[]): Slot {
    const byBinding =
      binding.origin === 'registered'
        ? (this.#ofLasting ??= new Map<Binding, readonly Slot[]>())
        : (this.#ofPassing ??= new WeakMap());
    const slots = byBinding.get(binding) ?? NO_SLOTS;
    const match = slots.find((slot) => slot.inputs.every((input, i) => input === inputs[i]));
    if (match) return match;
    // The slots of restored fakes go when another comes, so they never pile up.
    const slot = new Slot(binding, inputs);
    byBinding.set(binding, [slot].concat(slots.filter(({ fakes }) => allActive(fakes))));
    return slot;
  }
}
