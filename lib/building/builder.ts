import { onlyWatches } from '../definitions/layers.js';
import type { Need, Recipe } from '../definitions/recipe.js';
import { CallwireError } from '../errors/callwire-error.js';
import type { Edge } from '../graph/vertex.js';
import type { Engine } from '../inversify/engine.js';
import { inForce, SUPPLY } from '../lifecycle/in-force.js';
import { Owner } from '../lifecycle/owner.js';
import { UNSET, type ScopeStore } from '../lifecycle/scope-store.js';
import type { InScope, Plan, Supplier } from '../planning/plan.js';
import { Planner } from '../planning/planner.js';
import { Ancestry } from '../wiring/ancestry.js';
import type { Binding } from '../wiring/binding.js';
import type { Clock } from '../wiring/clock.js';
import type { Registry } from '../wiring/registry.js';
import { explain, outOfScope } from './fault.js';
import type { Producer } from './forwarder.js';
import { Forwarders } from './forwarders.js';
import { always } from './recipes.js';
import { compileLinked } from './linked.js';
import { confirmLooks, lacksValueFor, looking, takeBackLooks } from './looks.js';
import { compileProvided, compileScoped, ifProvided, providedValueOf } from './scoped.js';
import { Singletons } from './singletons.js';
import { compileTransient } from './transient.js';

const NOTHING = always(undefined);

/**
 * Runs one container's plans, by compiling each into closures. To *produce* is to get a plan's real
 * value or function. To *deliver* is to get what a consumer holds: that value, or else a function
 * or a stand-in that forwards to it. Failures are thrown as a `Fault`.
 */
export class Builder implements Producer {
  readonly registry: Registry;
  readonly clock: Clock;
  readonly planner: Planner;
  readonly owner: Owner;

  readonly #ancestry: Ancestry<Builder>;
  readonly #singletons: Singletons;
  #forwarders: Forwarders | undefined = undefined;

  /**
   * A copy is given its original, and any other container the engine. Calls with no container give
   * neither, so a bundle that makes no container has no inversify in it.
   */
  constructor(registry: Registry, original?: Builder, engine?: typeof Engine) {
    registry.inUse = true;
    this.registry = registry;
    this.clock = registry.clock;
    this.planner = new Planner(registry, original?.planner, !original && !engine);
    this.owner = new Owner(registry, original?.owner);
    this.#ancestry = new Ancestry<Builder>(this, original && original.#ancestry);
    this.#singletons = new Singletons(this.owner, engine, ({ edges }) =>
      edges.map((edge) => this.#inputFor(edge)(undefined)),
    );
  }

  deliver(plan: Plan, scope: InScope): unknown {
    if (plan.needsScope && !scope) throw outOfScope(plan);
    if (scope?.looks) confirmLooks(scope, plan);
    return this.#delivererOf(plan)(scope);
  }

  /** The value to inject for the need that `edge` represents. */
  input(edge: Edge<Plan>, scope: InScope): unknown {
    if (scope?.looks && !edge.need.lazy) confirmLooks(scope, edge.target);
    return this.#input(edge, scope);
  }

  /** Like `input`, for a need outside any plan. It throws a `CallwireError`, not a `Fault`. */
  supply(need: Need, scope: InScope): unknown {
    (scope ?? this.owner).assertNotClosed([]);
    const target = this.planner.planNeed(need);
    try {
      return this.input({ need, target }, scope);
    } catch (thrown) {
      throw explain(thrown, target);
    }
  }

  /**
   * The result of calling a `current` function. Unlike `supply`, this doesn't stop the scope from
   * being given its own value later.
   */
  supplyCurrent({ key, optional }: Need, scope: InScope): unknown {
    const need: Need = { label: '', key, optional, lazy: false };
    const live = optional && scope?.state === 'closed' ? undefined : scope;
    (live ?? this.owner).assertNotClosed([]);
    const target = this.planner.planNeed(need);
    const mayBeAbsent = optional && target.needsScope;
    if (mayBeAbsent && (!live || lacksValueFor(live, target))) return undefined;
    try {
      return looking(live, target, () => this.#input({ need, target }, live));
    } catch (thrown) {
      const error = explain(thrown, target);
      // A logger may call an optional `current` while the key is still being built.
      if (
        mayBeAbsent &&
        error instanceof CallwireError &&
        ['NOT_READY', 'CYCLE'].includes(error.code)
      ) {
        return undefined;
      }
      throw error;
    }
  }

  /**
   * Forgets the instances that `current` built from a scope's value for `key`. Returns false, and
   * forgets nothing, unless `current` alone has relied on that value.
   */
  takeBackLooks(scope: ScopeStore, key: unknown): boolean {
    const plans = takeBackLooks(scope, key);
    if (!plans) return false;
    for (const plan of plans) {
      if (plan.slot) scope.set(plan.slot, UNSET);
      if (plan.forwarded) this.#finderFor(plan)(scope).revision = -1;
    }
    return true;
  }

  produce(plan: Plan, scope: InScope, mayWait = false): unknown {
    if (plan.needsScope && !scope) throw outOfScope(plan);
    return this.#producerOf(plan)(scope, mayWait);
  }

  #input(edge: Edge<Plan>, scope: InScope): unknown {
    if (edge.target.needsScope && !scope && !edge.need.current) throw outOfScope(edge.target);
    return this.#inputFor(edge)(scope);
  }

  #inputFor({ need, target }: Edge<Plan>): Supplier {
    if (need.current) return always(lookUpCurrent(this, need));
    if (!target.recipe) return NOTHING;
    if (need.lazy) {
      const find = this.#finderFor(target);
      return (scope) => find(scope).handle;
    }
    const deliver = this.#delivererOf(target);
    const provided = need.optional && providedValueOf(target);
    return provided ? ifProvided(provided, deliver) : deliver;
  }

  #delivererOf(plan: Plan): Supplier {
    if (plan.cache.deliver) return plan.cache.deliver;
    const deliver = plan.forwarded ? this.#compileForwarded(plan) : this.#compileDirect(plan);
    if (plan.lifetime === 'singleton') {
      return (plan.cache.deliver = this.#remembering(plan, deliver));
    }
    this.#markDelivered(plan);
    return (plan.cache.deliver = deliver);
  }

  #remembering(plan: Plan, deliver: Supplier): Supplier {
    return () => {
      if (!plan.cache.isDelivered) {
        plan.cache.delivery = deliver(undefined);
        plan.cache.isDelivered = true;
        this.#markDelivered(plan);
      }
      return plan.cache.delivery;
    };
  }

  #markDelivered({ id, binding, forwarded }: Plan): void {
    if (!forwarded && id === binding?.key) this.registry.markDelivered(id);
  }

  /**
   * Tracing is normally applied by a key's forwarder. A part of a key, such as a middleware, has no
   * forwarder, so it is applied here.
   */
  #compileDirect(plan: Plan): Supplier {
    const produce = this.#producerOf(plan);
    if (!plan.callable || !this.registry.isIntercepted) return produce;
    return (scope) => this.registry.intercept(plan, produce(scope));
  }

  #compileForwarded(plan: Plan): Supplier {
    const find = this.#finderFor(plan);
    return (scope) => {
      const forwarder = find(scope);
      if (forwarder.revision !== plan.revision) forwarder.aim(plan);
      return forwarder.handle;
    };
  }

  #producerOf(plan: Plan): Supplier {
    if (plan.cache.produce) return plan.cache.produce;
    const compiled = this.#compile(plan, plan.recipe as Recipe);
    const produce = onlyWatches(plan.recipe) ? this.#afterWatched(plan, compiled) : compiled;
    const { origin, key } = plan.binding as Binding;
    const defaultOf = origin === 'default' && key;
    return (plan.cache.produce = defaultOf ? this.#markingReliedOn(defaultOf, produce) : produce);
  }

  #compile(plan: Plan, recipe: Recipe): Supplier {
    if (plan.shared) return this.#ancestry.at(plan.level).#producerOf(plan.shared);
    if (recipe.kind === 'fromScope') return compileProvided(plan);
    if (recipe.lifetime && plan.lifetime === 'singleton') {
      return (_, mayWait) => this.#singletons.productOf(plan, mayWait);
    }
    const needs = plan.edges.map((edge) => this.#inputFor(edge));
    if (!recipe.lifetime) return compileLinked(plan, recipe, needs);
    return (plan.lifetime === 'scoped' ? compileScoped : compileTransient)(plan, recipe, needs);
  }

  /**
   * A spy is built once, and then only holds a forwarder. So if the key beneath it has changed,
   * nothing would be built, or fail, until the next call. Resolving that key first makes it happen
   * now, as it would without the spy.
   */
  #afterWatched({ inner, lifetime }: Plan, produce: Supplier): Supplier {
    if (lifetime === 'transient') return produce;
    const deliverWatched = this.#delivererOf(inner as Plan);
    return (scope, mayWait) => {
      deliverWatched(scope);
      return produce(scope, mayWait);
    };
  }

  /** Once a default has been used, it is too late to register its key. */
  #markingReliedOn(key: object, produce: Supplier): Supplier {
    return (scope, mayWait) => {
      const product = produce(scope, mayWait);
      this.registry.markReliedOn(key);
      return product;
    };
  }

  #finderFor(plan: Plan): ReturnType<Forwarders['finderFor']> {
    return (this.#forwarders ??= new Forwarders(this)).finderFor(plan);
  }
}

function lookUpCurrent(builder: Builder, need: Need): () => unknown {
  return () => {
    const place = inForce();
    return place ? place[SUPPLY](need, true) : builder.supplyCurrent(need, undefined);
  };
}
