import { nameOfKey } from '../definitions/keys.js';
import type { Reference } from '../definitions/recipe.js';
import { Vertex } from '../graph/vertex.js';
import type { ScopeStore } from '../lifecycle/scope-store.js';
import { Binding } from '../wiring/binding.js';
import { NO_FAKES, type Fake } from '../wiring/fake.js';
import type { Slot } from './slots.js';

export type InScope = ScopeStore | undefined;

/** A closure that was compiled for one plan. `mayWait` lets the plan's own async factory start. */
export type Supplier = (scope: InScope, mayWait?: boolean) => unknown;

/** What the builder remembers as it carries a plan out. Dropping any of it would cost only time. */
class PlanCache {
  /** The closure that gives the value, or the real function. */
  produce: Supplier | undefined = undefined;
  /** The closure that gives what consumers get: the value, the forwarding function or the stand-in. */
  deliver: Supplier | undefined = undefined;
  /** Whether the plan is a singleton that has been delivered, so that `delivery` holds it. */
  isDelivered = false;
  delivery: unknown = undefined;
  /** Whether every async factory here and below has finished. */
  isSettled = false;
}

/** How one key resolves in one container, until the wiring next changes. */
export class Plan extends Vertex {
  /** The time on the container's clock at which this was planned. */
  readonly revision: number;
  readonly binding: Binding | undefined;
  /** Whether consumers get a forwarding function or a stand-in. The parts of a key get neither. */
  readonly forwarded: boolean;
  /** Whether it is for calls without a container. */
  readonly standalone: boolean;

  /** The overrides that are in force here or anywhere below. */
  fakes: readonly Fake[];
  /** The latest copy to have changed anything here or below. */
  level: number;
  /** Where its instance is kept. Only what has state has a slot. */
  slot: Slot | undefined = undefined;
  /** For middleware with state: the slot that it would have if the key that it wraps had no fake. */
  slotWithoutFakes: Slot | undefined = undefined;
  /** An original's plan, for a singleton that a copy shares. */
  shared: Plan | undefined = undefined;
  readonly cache = new PlanCache();

  constructor(id: Reference, binding: Binding | undefined, revision: number, standalone: boolean) {
    super(id, binding?.name ?? nameOfKey(id), binding?.recipe, binding?.form ?? 'value');
    this.revision = revision;
    this.standalone = standalone;
    this.binding = binding;
    this.forwarded = (this.callable || this.form === 'object') && !(id instanceof Binding);
    this.fakes = binding?.fakes ?? NO_FAKES;
    this.level = binding?.level ?? 0;
  }
}
