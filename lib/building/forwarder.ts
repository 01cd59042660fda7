import type { Reference } from '../binding/recipe.js';
import type { Fn } from '../callable/types.js';
import { allActive, type Fake } from '../wiring/fake.js';
import { explain } from './fault.js';
import type { Plan } from '../planning/plan.js';
import type { Clock } from '../wiring/registry.js';
import type { Resolver } from './builder.js';
import type { ScopeStore } from '../lifecycle/scope-store.js';
import type { Slot } from '../planning/slots.js';

interface KeptTransient {
  readonly slot: Slot | undefined;
  readonly fakes: readonly Fake[];
  readonly target: Fn;
}

/**
 * The function that consumers of a callable key hold. It calls whatever provides the key now, and
 * looks that up again only after the wiring has changed.
 */
export class Forwarder {
  readonly fn: Fn;
  /** The time on the clock at which the target was right. */
  revision = -1;
  target: Fn;

  readonly #resolver: Resolver;
  readonly #key: Reference;
  readonly #name: string;
  readonly #scope: ScopeStore | undefined;
  /** A transient has no other home, and must keep its state across changes. */
  #transients: KeptTransient[] | undefined;

  constructor(resolver: Resolver, { id, name }: Plan, scope: ScopeStore | undefined) {
    this.#resolver = resolver;
    this.#key = id;
    this.#name = name;
    this.#scope = scope;
    this.fn = scope ? forwardIn(scope, this, resolver.clock) : forward(this, resolver.clock);
    this.target = this.fn;
  }

  aim(plan: Plan, target: Fn): void {
    this.target = target;
    this.revision = plan.revision;
    if (plan.lifetime !== 'transient') return;
    const fakes = this.#resolver.fakesBehind(plan, this.#scope);
    (this.#transients ??= []).push({ slot: plan.slot, fakes, target });
  }

  retarget(): Fn {
    const resolver = this.#resolver;
    (this.#scope ?? resolver.owner).assertNotClosed([this.#name]);
    const plan = resolver.planner.planOf(this.#key);

    this.#transients &&= this.#transients.filter(({ fakes }) => allActive(fakes));
    const kept = this.#transients?.find(({ slot }) => slot === plan.slot);
    if (kept) {
      this.revision = plan.revision;
      return (this.target = kept.target);
    }
    try {
      this.aim(plan, resolver.produce(plan, this.#scope) as Fn);
    } catch (thrown) {
      throw explain(thrown, plan);
    }
    return this.target;
  }
}

function forward(forwarder: Forwarder, clock: Clock): Fn {
  return (...args) =>
    (forwarder.revision === clock.now ? forwarder.target : forwarder.retarget())(...args);
}

/** Closing a scope does not move the clock, so its functions must look for themselves. */
function forwardIn(scope: ScopeStore, forwarder: Forwarder, clock: Clock): Fn {
  return (...args) => {
    const isCurrent = forwarder.revision === clock.now && scope.state !== 'closed';
    return (isCurrent ? forwarder.target : forwarder.retarget())(...args);
  };
}
