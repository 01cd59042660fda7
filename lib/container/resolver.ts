import type { ObjectKey } from '../binding/keys.js';
import type { BuildRecipe, Inputs, LinkRecipe } from '../binding/recipe.js';
import type { Fn } from '../callable/types.js';
import { noScope } from '../errors/lifecycle.js';
import { notProvided } from '../errors/wiring.js';
import { pathFrom } from '../graph/paths.js';
import { isScopedItself, type Edge } from '../graph/vertex.js';
import { Engine, isInjected, type Workshop } from './engine.js';
import { union, type Fake } from './fake.js';
import { explain, Fault } from './fault.js';
import { Forwarder } from './forwarder.js';
import { buildTransient, Instance, unready } from './instance.js';
import { Owner } from './owner.js';
import { isPerCall, type Plan } from './plan.js';
import { Planner } from './planner.js';
import type { Clock, Registry } from './registry.js';
import { ABSENT, type ScopeStore } from './scope-store.js';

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
  readonly #forwarders = new Map<unknown, Forwarder>();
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
      if (!scope.provided.has(key)) scope.provided.set(key, ABSENT);
      if (scope.provided.get(key) === ABSENT) return undefined;
    }
    return this.deliver(target, scope);
  }

  deliver(plan: Plan, scope: InScope): unknown {
    if (plan.delivered) return plan.delivery;
    let delivery: unknown;
    if (plan.forwarded) {
      const forwarder = this.#forwarderOf(plan, scope);
      if (forwarder.revision !== plan.revision)
        forwarder.aim(plan, this.produce(plan, scope) as Fn);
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
      if (instance) product = instance.read();
      else if (this.#isOwnWiring(plan)) product = (this.#engine ??= new Engine(this)).get(plan);
      else product = this.#produceDirectly(plan, plan.needsScope ? scope : undefined, mayWait);
    }
    if (plan.lifetime === 'singleton') {
      plan.produced = true;
      plan.product = product;
    }
    return product;
  }

  existing(plan: Plan): { product: unknown } | undefined {
    const instance = instanceOf(plan, undefined);
    if (instance) return { product: instance.read() };
    if (isAsync(plan)) throw unready(plan);
    return undefined;
  }

  assemble(plan: Plan, products: unknown[]): unknown {
    let index = 0;
    for (const edge of plan.edges) {
      if (!isInjected(plan, edge)) {
        if (!isPerCall(plan, edge)) products[index] = this.input(edge, undefined);
      } else if (edge.target.forwarded) {
        const forwarder = this.#forwarderOf(edge.target, undefined);
        forwarder.aim(edge.target, products[index] as Fn);
        products[index] = forwarder.fn;
      }
      index++;
    }
    return this.#make(plan, products, undefined);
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

  #produceDirectly(plan: Plan, scope: InScope, mayWait: boolean): unknown {
    if (plan.recipe?.kind === 'fromScope') return this.#providedFor(plan, scope);
    if (isAsync(plan) && !mayWait) throw unready(plan);
    const inputs = plan.edges.map((edge) =>
      isPerCall(plan, edge) ? undefined : this.input(edge, scope),
    );
    return this.#make(plan, inputs, scope);
  }

  #providedFor(plan: Plan, scope: InScope): unknown {
    const key = plan.binding?.key;
    const value = scope?.provided.get(key);
    if (value === ABSENT || (value === undefined && !scope?.provided.has(key))) {
      throw new Fault(plan, notProvided);
    }
    return value;
  }

  #make(plan: Plan, inputs: Inputs, scope: InScope): unknown {
    const { recipe, key, origin } = plan.binding as NonNullable<Plan['binding']>;
    let product: unknown;
    if (!recipe.lifetime) product = this.#link(plan, recipe, inputs, scope);
    else if (recipe.lifetime === 'transient') product = buildTransient(plan, recipe, inputs);
    else product = (instanceOf(plan, scope) ?? this.#build(plan, recipe, inputs, scope)).read();
    if (origin === 'default' && key) this.registry.handOut(key);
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
    const slot = plan.slot as NonNullable<Plan['slot']>;
    if (scope) (scope.instances ??= new Map()).set(slot, instance);
    else slot.instance = instance;
    instance.build(recipe, inputs);
    if (scope) return instance;

    for (const { target } of plan.edges) if (!target.recipe) this.registry.handOut(target.id);
    // Its binding would build its transient needs again at every try. A new one will be a constant.
    if (instance.pending && !recipe.async) this.#engine = undefined;
    return instance;
  }

  /** One for each singleton in a container, each scoped key in a scope, and each transient. */
  #forwarderOf(plan: Plan, scope: InScope): Forwarder {
    const home = plan.needsScope ? scope : undefined;
    if (plan.lifetime === 'transient') return new Forwarder(this, plan, home);
    const forwarders = home
      ? (home.forwarders ??= new Map<unknown, Forwarder>())
      : this.#forwarders;
    let forwarder = forwarders.get(plan.id);
    if (!forwarder) forwarders.set(plan.id, (forwarder = new Forwarder(this, plan, home)));
    return forwarder;
  }
}

function instanceOf({ slot, lifetime }: Plan, scope: InScope): Instance | undefined {
  const instance = slot && (lifetime === 'scoped' ? scope?.instances?.get(slot) : slot.instance);
  return instance?.live ? instance : undefined;
}

function isAsync({ recipe }: Plan): boolean {
  return recipe?.lifetime !== undefined && recipe.async;
}

function outOfScope(plan: Plan): Fault {
  const below = pathFrom(plan, isScopedItself)?.slice(1) ?? [];
  return new Fault(plan, (path) => noScope([...path, ...below]));
}
