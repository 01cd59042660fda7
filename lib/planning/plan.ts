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

/** What the builder caches while it runs a plan. Clearing the cache would only cost time. */
class PlanCache {
  /** The closure that gives the value, or the real function. */
  produce: Supplier | undefined = undefined;
  /** The closure that gives consumers the value, the forwarding function or the stand-in. */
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
  /**
   * Whether consumers get a forwarding function or a stand-in. This is false for a part of a key,
   * such as a middleware or a group's member.
   */
  readonly forwarded: boolean;
  /** Whether the plan serves calls that are made without a container. */
  readonly standalone: boolean;

  /** The overrides that are in force here or anywhere below. */
  fakes: readonly Fake[];
  /**
   * The level of the last copy in the chain that changed this key or anything that it needs. That
   * container builds the singleton, and later copies share it.
   */
  level: number;
  /** Where the plan's instance is kept. A plan without state, such as an alias, has no slot. */
  slot: Slot | undefined = undefined;
  /** For stateful middleware: the slot that it would use if the wrapped key had no fake. */
  slotWithoutFakes: Slot | undefined = undefined;
  /** If a copy shares this singleton with an original container, the original's plan for it. */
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
