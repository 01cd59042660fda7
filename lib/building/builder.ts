import type { ObjectKey } from '../binding/keys.js';
import type { BuildRecipe, Inputs, LinkRecipe } from '../binding/recipe.js';
import type { Fn } from '../callable/types.js';
import { noScope } from '../errors/lifecycle.js';
import { notProvided } from '../errors/wiring.js';
import { pathFrom } from '../graph/paths.js';
import { isScopedItself, type Edge } from '../graph/vertex.js';
import { Engine, type Workshop } from '../inversify/engine.js';
import { union, type Fake } from '../wiring/fake.js';
import { explain, Fault } from './fault.js';
import { Forwarder } from './forwarder.js';
import { buildTransient, Instance, unready } from '../lifecycle/instance.js';
import { Owner } from '../lifecycle/owner.js';
import { isPerCall, type Plan } from '../planning/plan.js';
import { Planner } from '../planning/planner.js';
import type { Clock, Registry } from '../wiring/registry.js';
import { ABSENT, UNSET, type ScopeStore } from '../lifecycle/scope-store.js';
import type { Slot } from '../planning/slots.js';

type InScope = ScopeStore | undefined;

/**
 * Carries out one container's plans. A plan's *product* is its value or its real function. Its
 * *delivery* is what a consumer gets: the value, or a function that forwards to the product.
 * Failures come out as a {@link Fault}.
 */
export class Resolver implements Workshop {
  readonly registry: Registry;
  readonly clock: Clock;
  readonly planner: Planner;
  readonly owner: Owner;

  readonly #original: Resolver | undefined;
  readonly #forwarders = new Map<Plan['id'], Forwarder>();
  #engine: Engine | undefined;

  constructor(registry: Registry, original?: Resolver, standalone = false) {
    registry.inUse = true;
    this.registry = registry;
    this.clock = registry.clock;
    this.planner = new Planner(registry, original?.planner, standalone);
    this.owner = new Owner('container', original?.owner);
    this.#original = original;
  }

  /** What the consumer at the near end of an edge gets. */
  input({ need, target }: Edge<Plan>, scope: InScope): unknown {
    if (!target.recipe) return undefined;
    if (need.lazy) return this.#forwarderOf(target, scope).fn;
    if (need.optional && scope && target.recipe.kind === 'fromScope') {
      const key = target.binding?.key;
      if (scope.get(key) === UNSET) scope.set(key, ABSENT);
      if (scope.get(key) === ABSENT) return undefined;
    }
    return this.deliver(target, scope);
  }

  deliver(plan: Plan, scope: InScope): unknown {
    if (plan.delivered) return plan.delivery;
    let delivery: unknown;
    if (plan.forwarded) {
      const forwarder = this.#forwarderOf(plan, scope);
      if (forwarder.revision !== plan.revision) {
        forwarder.aim(plan, this.produce(plan, scope) as Fn);
      }
      delivery = forwarder.fn;
    } else {
      delivery = this.produce(plan, scope);
    }
    if (plan.lifetime === 'singleton') {
      plan.delivered = true;
      plan.delivery = delivery;
    }
    return delivery;
  }

  /** `mayWait` says that the caller can wait, so this plan's async factory may start. */
  produce(plan: Plan, scope: InScope, mayWait = false): unknown {
    if (plan.produced) return plan.product;
    if (plan.needsScope && !scope) throw outOfScope(plan);
    let product: unknown;
    if (plan.shared && this.#original) {
      product = this.#original.produce(plan.shared, undefined, mayWait);
    } else {
      const instance = instanceOf(plan, scope);
      if (instance) product = this.#handOut(plan, instance.read());
      else if (this.#isOwnWiring(plan)) product = this.#produceInEngine(plan);
      else product = this.#produceDirectly(plan, plan.needsScope ? scope : undefined, mayWait);
    }
    if (plan.lifetime === 'singleton') {
      plan.produced = true;
      plan.product = product;
    }
    return product;
  }

  isForEngine(plan: Plan): boolean {
    return !plan.produced && !isAsync(plan) && !instanceOf(plan, undefined);
  }

  assembler(plan: Plan, injected: readonly Edge<Plan>[]): (products: Inputs) => unknown {
    const { edges, recipe, binding } = plan;
    if (injected.length === edges.length && !edges.some(({ target }) => target.forwarded)) {
      // A transient runs this for each instance, so it skips whatever it can.
      return recipe?.lifetime === 'transient' && binding?.origin !== 'default'
        ? (products) => buildTransient(plan, recipe, products)
        : (products) => this.#make(plan, products, undefined);
    }
    return (products) => {
      let next = 0;
      const inputs = edges.map((edge) => {
        if (edge === injected[next]) return this.#deliveryOf(edge.target, products[next++]);
        return isPerCall(plan, edge) ? undefined : this.input(edge, undefined);
      });
      return this.#make(plan, inputs, undefined);
    };
  }

  /** Drops the engine if it holds the old wiring of `key`. What it built is kept in the slots. */
  rewired(key: ObjectKey): void {
    if (this.#engine?.reliesOn(key)) this.#engine = undefined;
  }

  /**
   * The overrides that something built now would be built from: those in force below it, and those
   * that its needs were built from, though a later override may hide them.
   */
  fakesBehind(plan: Plan, scope: InScope): readonly Fake[] {
    let { fakes } = plan;
    if (fakes.length === 0) return fakes;
    const reached = new Set([plan]);
    for (const below of reached) {
      fakes = union(fakes, instanceOf(below, scope)?.fakes ?? fakes);
      for (const { target } of below.edges) if (target.fakes.length > 0) reached.add(target);
    }
    return fakes;
  }

  /**
   * inversify keeps each binding that it has planned alive until the current job ends. So what
   * belongs to a scope, a copy or an override is built without one, from the same plans.
   */
  #isOwnWiring(plan: Plan): boolean {
    return !plan.needsScope && !this.#original && plan.fakes.length === 0 && !isAsync(plan);
  }

  #produceInEngine(plan: Plan): unknown {
    try {
      return (this.#engine ??= new Engine(this)).get(plan);
    } catch (fault) {
      // Before the next try, a pending build may finish or a default may be replaced.
      this.#engine = undefined;
      throw fault;
    }
  }

  #produceDirectly(plan: Plan, scope: InScope, mayWait: boolean): unknown {
    if (plan.recipe?.kind === 'fromScope') return this.#handOut(plan, providedFor(plan, scope));
    if (isAsync(plan) && !mayWait) throw unready(plan);
    const { edges } = plan;
    const inputs = new Array<unknown>(edges.length);
    let index = 0;
    for (const edge of edges) {
      inputs[index++] = isPerCall(plan, edge) ? undefined : this.input(edge, scope);
    }
    return this.#make(plan, inputs, scope);
  }

  #deliveryOf(plan: Plan, product: unknown): unknown {
    if (!plan.forwarded) return product;
    const forwarder = this.#forwarderOf(plan, undefined);
    forwarder.aim(plan, product as Fn);
    return forwarder.fn;
  }

  #make(plan: Plan, inputs: Inputs, scope: InScope): unknown {
    const recipe = plan.recipe as BuildRecipe | LinkRecipe;
    let product: unknown;
    if (!recipe.lifetime) product = this.#link(plan, recipe, inputs, scope);
    else if (recipe.lifetime === 'transient') product = buildTransient(plan, recipe, inputs);
    else product = (instanceOf(plan, scope) ?? this.#build(plan, recipe, inputs, scope)).read();
    return this.#handOut(plan, product);
  }

  #handOut({ binding }: Plan, product: unknown): unknown {
    if (binding?.origin === 'default' && binding.key) this.registry.handOut(binding.key);
    return product;
  }

  #link(plan: Plan, recipe: LinkRecipe, inputs: Inputs, scope: InScope): unknown {
    if (!plan.edges.some((edge) => isPerCall(plan, edge))) return recipe.link(() => inputs);
    return recipe.link(() => {
      try {
        return plan.edges.map((edge) => this.input(edge, scope));
      } catch (thrown) {
        throw explain(thrown, plan);
      }
    });
  }

  #build(plan: Plan, recipe: BuildRecipe, inputs: Inputs, scope: InScope): Instance {
    const instance = new Instance(plan, scope ?? this.owner, this.fakesBehind(plan, scope));
    const slot = plan.slot as Slot;
    if (scope) scope.set(slot, instance);
    else slot.instance = instance;
    instance.build(recipe, inputs);
    if (scope) return instance;

    for (const { target } of plan.edges) if (!target.recipe) this.registry.handOut(target.id);
    return instance;
  }

  /** One for each singleton in a container, each scoped key in a scope, and each transient. */
  #forwarderOf(plan: Plan, scope: InScope): Forwarder {
    const home = plan.needsScope ? scope : undefined;
    if (plan.lifetime === 'transient') return new Forwarder(this, plan, home);
    const forwarders = home
      ? (home.forwarders ??= new Map<Plan['id'], Forwarder>())
      : this.#forwarders;
    let forwarder = forwarders.get(plan.id);
    if (!forwarder) forwarders.set(plan.id, (forwarder = new Forwarder(this, plan, home)));
    return forwarder;
  }
}

function instanceOf({ slot, lifetime }: Plan, scope: InScope): Instance | undefined {
  const instance = slot && (lifetime === 'scoped' ? scope?.instanceIn(slot) : slot.instance);
  return instance?.live ? instance : undefined;
}

function isAsync({ recipe }: Plan): boolean {
  return recipe?.lifetime !== undefined && recipe.async === true;
}

function outOfScope(plan: Plan): Fault {
  const below = pathFrom(plan, isScopedItself)?.slice(1) ?? [];
  return new Fault(plan, (path) => noScope([...path, ...below]));
}

function providedFor(plan: Plan, scope: InScope): unknown {
  const value = scope?.get(plan.binding?.key);
  if (value === UNSET || value === ABSENT) throw new Fault(plan, notProvided);
  return value;
}
