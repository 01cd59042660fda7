import type { Reference } from '../binding/recipe.js';
import { markLead, type Lead } from '../callable/lead.js';
import { standInFor } from '../callable/stand-in.js';
import type { Fn } from '../callable/types.js';
import type { Owner } from '../lifecycle/owner.js';

import type { InScope, Plan } from '../planning/plan.js';
import type { Planner } from '../planning/planner.js';
import type { Slot } from '../planning/slots.js';
import type { Clock } from '../wiring/clock.js';
import { allActive, type Fake } from '../wiring/fake.js';
import { explain } from './fault.js';
import { fakesBehind } from './instances.js';

/** Where a forwarder looks for its target. */
export interface Source {
  readonly clock: Clock;
  readonly owner: Owner;
  readonly planner: Planner;
  produce(plan: Plan, scope: InScope): unknown;
}

interface KeptTransient {
  readonly slot: Slot | undefined;
  readonly fakes: readonly Fake[];
  readonly product: unknown;
}

/**
 * Leads to whatever provides a key now, and looks that up again only after the wiring has changed.
 * It holds no plan.
 */
export class Forwarder implements Lead {
  /** What consumers hold: a function for a callable, and a stand-in for an object. */
  readonly handle: unknown;
  readonly source: Source;
  readonly key: Reference;
  /** The time on the clock at which the target was right. */
  revision = -1;
  target: unknown = undefined;

  readonly #clock: Clock;
  readonly #name: string;
  readonly #scope: InScope;
  /** A transient has no other home, and must keep its state across changes. */
  #transients: KeptTransient[] | undefined = undefined;

  constructor(source: Source, { id, name, callable }: Plan, scope: InScope) {
    this.source = source;
    this.key = id;
    this.#clock = source.clock;
    this.#name = name;
    this.#scope = scope;
    this.handle = callable
      ? markLead(scope ? forwardInScope(this) : forward(this, source.clock), this)
      : standInFor(this);
  }

  /** Closing a scope does not move the clock, so its forwarders must look for themselves. */
  current(): unknown {
    const isCurrent = this.revision === this.#clock.now && this.#scope?.state !== 'closed';
    return isCurrent ? this.target : this.retarget();
  }

  aim(plan: Plan, product: unknown): void {
    this.#leadTo(plan, product);
    if (plan.lifetime !== 'transient') return;
    (this.#transients ??= []).push({
      slot: plan.slot,
      fakes: fakesBehind(plan, this.#scope),
      product,
    });
  }

  retarget(): unknown {
    const { source } = this;
    (this.#scope ?? source.owner).assertNotClosed([this.#name]);
    const plan = source.planner.planOf(this.key);

    this.#transients &&= this.#transients.filter(({ fakes }) => allActive(fakes));
    const kept = this.#transients?.find(({ slot }) => slot === plan.slot);
    try {
      if (kept) this.#leadTo(plan, kept.product);
      else this.aim(plan, source.produce(plan, this.#scope));
    } catch (thrown) {
      throw explain(thrown, plan);
    }
    return this.target;
  }

  #leadTo(plan: Plan, product: unknown): void {
    this.target = this.source.owner.registry.intercept(this.key, product);
    this.revision = plan.revision;
  }
}

function forward(forwarder: Forwarder, clock: Clock): Fn {
  return (...args) =>
    ((forwarder.revision === clock.now ? forwarder.target : forwarder.retarget()) as Fn)(...args);
}

function forwardInScope(forwarder: Forwarder): Fn {
  return (...args) => (forwarder.current() as Fn)(...args);
}
