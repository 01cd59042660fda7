import { nameOfKey } from '../binding/keys.js';
import type { Reference } from '../binding/recipe.js';
import { Vertex, type Edge } from '../graph/vertex.js';
import { Binding } from '../wiring/binding.js';
import { NO_FAKES, type Fake } from '../wiring/fake.js';
import type { Planner } from './planner.js';
import type { Slot } from './slots.js';

/** How one key resolves in one container, until the wiring next changes. */
export class Plan extends Vertex {
  readonly planner: Planner;
  /** The time on the container's clock at which this was planned. */
  readonly revision: number;
  readonly binding: Binding | undefined;
  /** Whether consumers get a forwarding function. Only the unnamed parts of a key do not. */
  readonly forwarded: boolean;

  /** The overrides that are in force here or anywhere below. */
  fakes: readonly Fake[];
  /** The latest copy to have changed anything here or below. */
  level: number;
  /** Where its instance is kept. Only what has state has a slot. */
  slot: Slot | undefined = undefined;
  /** The original's plan, for a singleton that a copy shares. */
  shared: Plan | undefined = undefined;

  /** Whether `product` holds a singleton's value or function. */
  produced = false;
  product: unknown = undefined;
  /** Whether `delivery` holds what consumers of a singleton get. */
  delivered = false;
  delivery: unknown = undefined;
  /** Whether every async factory here and below has finished. */
  settled = false;

  constructor(planner: Planner, id: Reference, binding: Binding | undefined, revision: number) {
    super(id, binding?.name ?? nameOfKey(id), binding?.recipe, binding?.callable ?? false);
    this.planner = planner;
    this.revision = revision;
    this.binding = binding;
    this.forwarded = this.callable && !(id instanceof Binding);
    this.fakes = binding?.fakes ?? NO_FAKES;
    this.level = binding?.level ?? 0;
  }
}

/** Whether a callable without state takes this need anew for each of its calls. */
export function isPerCall(plan: Plan, { target }: Edge<Plan>): boolean {
  return target.lifetime === 'transient' && plan.callable && !plan.slot;
}
