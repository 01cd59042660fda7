import type { Binding } from '../wiring/binding.js';
import { allActive, union, type Fake } from '../wiring/fake.js';
import type { Instance } from '../lifecycle/instance.js';
import type { Plan } from './plan.js';

/** What a value is known by. A callable and an absent need are the same whatever is behind them. */
type Identity = Slot | Binding | 'callable' | 'absent';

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
  readonly #level: number;
  /** For defaults and an original's bindings. A `WeakMap` for all would slow every collection. */
  #ofOthers: WeakMap<Binding, readonly Slot[]> | undefined;

  constructor(level: number) {
    this.#level = level;
  }

  /** Needs the slots of the plan's inputs to be known. */
  slotFor(plan: Plan, binding: Binding): Slot {
    const inputs = plan.edges.map(({ target }) => identityOf(target));
    const isOwn = binding.level === this.#level && binding.origin !== 'default';
    const live = (isOwn ? binding.slots : this.#ofOthers?.get(binding))?.filter((slot) =>
      allActive(slot.fakes),
    );
    const match = live?.find((slot) => slot.inputs.every((input, i) => input === inputs[i]));
    const slot = match ?? new Slot(binding, inputs);
    const slots = live ? live.concat(match ? [] : slot) : [slot];
    if (isOwn) binding.slots = slots;
    else (this.#ofOthers ??= new WeakMap()).set(binding, slots);
    return slot;
  }
}

function identityOf(plan: Plan): Identity {
  if (!plan.binding) return 'absent';
  if (plan.callable) return 'callable';
  // A value with needs and no slot is an alias.
  const aliased = plan.slot ? undefined : plan.edges[0];
  if (!aliased) return plan.slot ?? plan.binding;
  return aliased.target.callable ? plan.binding : identityOf(aliased.target);
}
