import { isToken } from '../definitions/keys.js';
import { onlyWatches } from '../definitions/layers.js';
import type { BuildRecipe, Reference } from '../definitions/recipe.js';
import { leadOf, markLead, type Lead } from '../callable/lead.js';
import { PickingLead } from '../stand-ins/picker.js';
import { standInFor } from '../stand-ins/stand-in.js';
import { taker } from '../stand-ins/taking.js';
import type { Fn } from '../callable/types.js';
import { substitutionOver } from '../errors/lifecycle.js';
import { isBuildingToLast, outsideAnyScope } from '../lifecycle/in-force.js';
import { substitutionOf, type KeyHistory, type Substitution } from '../lifecycle/substitutions.js';
import type { Owner } from '../lifecycle/owner.js';
import type { InScope, Plan } from '../planning/plan.js';
import type { Planner } from '../planning/planner.js';
import type { Clock } from '../wiring/clock.js';
import { allActive, type Fake } from '../wiring/fake.js';
import { explain, faultFrom } from './fault.js';
import { fakesBehind } from './instances.js';

/** What a forwarder needs of its container's builder. */
export interface Producer {
  readonly clock: Clock;
  readonly owner: Owner;
  readonly planner: Planner;
  produce(plan: Plan, scope: InScope): unknown;
}

interface KeptTransient {
  /** Which transient it is: its slot, or its binding if it is an alias and so has no slot. */
  readonly home: object | undefined;
  readonly fakes: readonly Fake[];
  readonly product: unknown;
}

/**
 * Forwards to the current provider of a key. It caches that target, and looks it up again only
 * after the wiring has changed. It keeps no reference to a plan.
 */
export class Forwarder implements Lead {
  /** What consumers hold: a function for a callable, and a stand-in for an object. */
  readonly handle: unknown;
  readonly builder: Producer;
  readonly key: Reference;
  /** The time on the clock at which `target` was last valid. */
  revision = -1;
  target: unknown = undefined;

  readonly #clock: Clock;
  readonly #history: KeyHistory;
  /**
   * The time on the clock at which the key was found to have no layers and no tracing. Until the
   * clock moves, a substitution's replacement can be used directly.
   */
  #bareAt = -1;
  /** The lead of `target`, if that is a `derived`. With it, a call passes one proxy and not two. */
  #picking: PickingLead | undefined = undefined;
  readonly #name: string;
  readonly #scope: InScope;
  /**
   * Whether a singleton holds this forwarder. A transient that the forwarder builds later then
   * outlives the current request, so it must be built outside any scope.
   */
  readonly #isHeldBySingleton: boolean;
  /**
   * The transients that this forwarder has built. Nothing else stores them, and they must keep
   * their state when the wiring changes.
   */
  #transients: KeptTransient[] | undefined = undefined;

  constructor(
    builder: Producer,
    { id, name, callable }: Plan,
    scope: InScope,
    history: KeyHistory,
  ) {
    this.builder = builder;
    this.key = id;
    this.#clock = builder.clock;
    this.#history = history;
    this.#name = name;
    this.#scope = scope;
    this.#isHeldBySingleton = !scope && isBuildingToLast();
    this.handle = callable
      ? markLead(scope ? forwardInScope(this) : forward(this, builder.clock, history), this)
      : standInFor(this);
  }

  /**
   * The target to use now. Closing a scope doesn't move the clock, so this checks the scope too.
   */
  current(): unknown {
    const substitution = this.#history.wasSubstituted && substitutionOf(this.key);
    if (substitution) return this.#targetUnder(substitution);
    const isCurrent = this.revision === this.#clock.now && this.#scope?.state !== 'closed';
    const target = isCurrent ? this.target : this.retarget();
    return this.#picking ? this.#picking.current() : target;
  }

  noteTaken(member: string): void {
    this.#picking?.noteTaken(member);
    if (!taker || taker.around === this.key || !isToken(this.key)) return;
    const [history, { name }] = [this.#history, taker];
    const members = history.taken?.get(name) ?? new Set<string>();
    if (members.size === 0) {
      (history.taken ??= new Map()).set(name, members);
      (taker.warnings ??= []).push(() => history.warn?.(name, members));
    }
    members.add(member);
  }

  /** Finds the target by `plan`, building it if need be. */
  aim(plan: Plan): void {
    const isLasting = this.#isHeldBySingleton && plan.lifetime === 'transient';
    const product = isLasting
      ? outsideAnyScope(() => this.#productOf(plan))
      : this.#productOf(plan);
    this.target = this.builder.owner.registry.intercept(plan, product);
    this.revision = plan.revision;
    const lead = plan.alias && leadOf(this.target);
    this.#picking = lead instanceof PickingLead ? lead : undefined;
  }

  retarget(): unknown {
    const { builder } = this;
    (this.#scope ?? builder.owner).assertNotClosed([this.#name]);
    const plan = builder.planner.planOf(this.key);
    try {
      this.aim(plan);
    } catch (thrown) {
      throw explain(thrown, plan);
    }
    return this.target;
  }

  #targetUnder(substitution: Substitution): unknown {
    if (substitution.isOver) throw substitutionOver(this.#name);
    const { now } = this.#clock;
    if (this.#scope?.state !== 'closed') {
      if (this.#bareAt === now) return substitution.replacement;
      const known = substitution.targets?.get(this);
      if (known?.revision === now) return known.target;
    }

    const { builder } = this;
    const { owner, planner } = builder;
    (this.#scope ?? owner).assertNotClosed([this.#name]);
    const plan = planner.planSubstituted(substitution);
    if (plan.edges.length === 0 && !owner.registry.isIntercepted) this.#bareAt = now;
    try {
      const target = owner.registry.intercept(
        planner.planOf(this.key),
        builder.produce(plan, this.#scope),
      );
      (substitution.targets ??= new Map()).set(this, { target, revision: now });
      return target;
    } catch (thrown) {
      throw explain(thrown, plan);
    }
  }

  #productOf(plan: Plan): unknown {
    if (plan.lifetime !== 'transient') return this.builder.produce(plan, this.#scope);
    const { recipe, inner, slot, binding } = plan;
    // A spy must watch the instance that this forwarder already has.
    if (onlyWatches(recipe)) return watched(plan, recipe, this.#productOf(inner as Plan));

    const transients = (this.#transients =
      this.#transients?.filter(({ fakes }) => allActive(fakes)) ?? []);
    const home = slot ?? binding;
    const kept = transients.find((each) => each.home === home);
    if (kept) return kept.product;
    const product = this.builder.produce(plan, this.#scope);
    transients.push({ home, fakes: fakesBehind(plan, this.#scope), product });
    return product;
  }
}

function watched(plan: Plan, watcher: BuildRecipe, product: unknown): unknown {
  try {
    return watcher.build(product);
  } catch (thrown) {
    throw faultFrom(plan, thrown);
  }
}

function forward(forwarder: Forwarder, clock: Clock, history: KeyHistory): Fn {
  return (...args) => {
    const isCurrent = forwarder.revision === clock.now && !history.wasSubstituted;
    return ((isCurrent ? forwarder.target : forwarder.current()) as Fn)(...args);
  };
}

function forwardInScope(forwarder: Forwarder): Fn {
  return (...args) => (forwarder.current() as Fn)(...args);
}
