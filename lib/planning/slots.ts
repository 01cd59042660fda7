import type { Instance } from '../lifecycle/instance.js';
import type { Binding } from '../wiring/binding.js';
import { allActive, union, type Fake } from '../wiring/fake.js';

/** What an input is known by. A forwarder and an absent need are the same whatever is behind them. */
export type Identity = Slot | Binding | 'forwarded' | 'absent';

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
      (fakes, input) => (typeof input === 'string' ? fakes : union(fakes, input.fakes)),
      binding.fakes,
    );
  }
}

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
    const live = byBinding.get(binding)?.filter((slot) => allActive(slot.fakes));
    const match = live?.find((slot) => slot.inputs.every((input, i) => input === inputs[i]));
    const slot = match ?? new Slot(binding, inputs);
    byBinding.set(binding, live ? live.concat(match ? [] : slot) : [slot]);
    return slot;
  }
}
