import type { BuildRecipe, Inputs } from '../definitions/recipe.js';
import type { Engine, SingletonBuilder } from '../inversify/engine.js';
import { outsideAnyScope } from '../lifecycle/in-force.js';
import type { Instance } from '../lifecycle/instance.js';
import type { Owner } from '../lifecycle/owner.js';
import type { Plan } from '../planning/plan.js';
import type { Slot } from '../planning/slots.js';
import { setTaker } from '../stand-ins/taking.js';
import { buildInto, instanceOf, instanceToBuild, read, unready } from './instances.js';

/**
 * A need that is built inside its consumer's build takes a dozen frames of the stack. So in a
 * longer chain than this, the needs are built first.
 */
const DEEPEST_NESTING = 200;

/**
 * Builds the singletons of one container, mostly in the engine. A singleton is built directly if it
 * belongs to a copy, depends on an override, or serves a call with no container.
 */
export class Singletons implements SingletonBuilder<Plan, Instance> {
  readonly #owner: Owner;
  readonly #Engine: typeof Engine | undefined;
  readonly #inputsOf: (plan: Plan) => Inputs;
  #engine: Engine<Plan, Instance> | undefined = undefined;

  constructor(owner: Owner, engine: typeof Engine | undefined, inputsOf: (plan: Plan) => Inputs) {
    this.#owner = owner;
    this.#Engine = engine;
    this.#inputsOf = inputsOf;
  }

  productOf(plan: Plan, mayWait: boolean | undefined): unknown {
    const instance = instanceOf(plan, undefined) ?? this.#borrowMiddleware(plan, mayWait);
    if (instance) return read(instance, plan);
    if (isAsync(plan) && !mayWait) throw unready(plan);
    const build = () => {
      if (this.#isForEngine(plan)) return this.#buildInEngine(plan);
      return plan.height > DEEPEST_NESTING ? this.#buildAfterNeeds(plan) : this.build(plan);
    };
    return read(outsideAnyScope(build), plan);
  }

  unbuiltNeedsOf({ edges }: Plan): Plan[] {
    const needs: Plan[] = [];
    for (const { need, target: outer } of edges) {
      // Look through middleware. Otherwise a chain of wrapped singletons would call the engine
      // again for each of them, ever deeper in the stack.
      const target = outer.slot ? outer : (outer.inner ?? outer);
      const isSingleton =
        target.slot &&
        target.lifetime === 'singleton' &&
        !isAsync(target) &&
        !target.slotWithoutFakes;
      if (isSingleton && !need.lazy && !instanceOf(target, undefined)) needs.push(target);
    }
    return needs;
  }

  build(plan: Plan): Instance {
    // A dependent's factory, or one of the needs, may have built this already through a lazy need.
    const built = instanceOf(plan, undefined);
    if (built) return built;
    const outer = setTaker({ name: plan.name, around: plan.inner && plan.binding?.key });
    try {
      return this.#buildFrom(plan, this.#inputsOf(plan));
    } finally {
      for (const warn of setTaker(outer)?.warnings ?? []) warn();
    }
  }

  #buildFrom(plan: Plan, inputs: Inputs): Instance {
    let instance = instanceOf(plan, undefined);
    if (instance) return instance;

    const slot = plan.slot as Slot;
    instance = slot.instance = instanceToBuild(plan, this.#owner, inputs, slot.instance);
    buildInto(instance, plan, plan.recipe as BuildRecipe, inputs);
    if (instance.pending && plan.slotWithoutFakes) {
      (plan.slotWithoutFakes.awaited ??= new WeakMap()).set(this.#owner.registry, instance);
    }
    for (const { need, target } of plan.edges) {
      const isAbsentKey = !target.recipe && !need.current && typeof target.id !== 'string';
      if (isAbsentKey) this.#owner.registry.markReliedOn(target.id);
    }
    return instance;
  }

  /**
   * Each fake normally gets its own instance of stateful middleware. If the middleware's factory is
   * async, the fake borrows the existing instance instead, so that the fake works synchronously. A
   * copy builds its own instance only in `start` or `resolveAsync`.
   */
  #borrowMiddleware(
    { slot, slotWithoutFakes }: Plan,
    mayWait: boolean | undefined,
  ): Instance | undefined {
    const awaited = slotWithoutFakes?.awaited;
    if (!slot || !awaited) return undefined;
    const { registry } = this.#owner;
    const lenders = mayWait ? [registry] : registry.lineage();
    const borrowed = lenders.map((lender) => awaited.get(lender)).findLast((each) => each?.live);
    return borrowed && (slot.instance = borrowed);
  }

  /**
   * inversify keeps each binding that it has planned alive until the event loop next turns. Copies
   * or overrides made in a loop would fill the heap with such bindings, so they bypass the engine.
   */
  #isForEngine(plan: Plan): boolean {
    return !this.#owner.registry.original && plan.fakes.length === 0;
  }

  /**
   * Each attempt adds new bindings, so the engine is discarded after a failure. The instances that
   * it built are safe in their slots.
   */
  #buildInEngine(plan: Plan): Instance {
    if (!this.#Engine) return this.#buildAfterNeeds(plan);
    if ((plan.slot as Slot).instance) this.#engine = undefined;
    try {
      return (this.#engine ??= new this.#Engine(this)).get(plan);
    } catch (fault) {
      this.#engine = undefined;
      throw fault;
    }
  }

  /** Keeps the engine's order where there is no engine: singletons come before any other need. */
  #buildAfterNeeds(plan: Plan): Instance {
    for (const need of this.unbuiltNeedsOf(plan)) this.#buildAfterNeeds(need);
    return this.build(plan);
  }
}

function isAsync({ recipe }: Plan): boolean {
  return (recipe as BuildRecipe).async === true;
}
