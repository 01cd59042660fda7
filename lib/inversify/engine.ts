import { Container } from 'inversify';
import type { Inputs } from '../binding/recipe.js';
import type { Edge } from '../graph/vertex.js';
import { isPerCall, type Plan } from '../planning/plan.js';

/** What the engine leaves to its container. */
export interface Workshop {
  /** False for what exists already, and for what must be awaited. */
  isForEngine(plan: Plan): boolean;
  /** A function that makes a plan's product from the products of the needs in `injected`. */
  assembler(plan: Plan, injected: readonly Edge<Plan>[]): (products: Inputs) => unknown;
}

/** inversify calls a chain of over 500 a cycle, and aliases can make ours longer than it counts. */
const DEEPEST_PLAN = 200;

/**
 * Holds a container's own wiring in inversify, which walks the needs, keeps the singletons and
 * builds the transients. A binding costs microseconds, so each key is bound on first use.
 */
export class Engine {
  readonly #workshop: Workshop;
  readonly #inversify = new Container({ jitless: true });
  readonly #ids = new Map<unknown, symbol>();
  /** Whether some binding has a need that is absent, lazy or taken for each call. */
  #hasLooseEnds = false;

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  get(plan: Plan): unknown {
    return this.#inversify.get<Box>(this.#idOf(plan, 0)).product;
  }

  /** Whether a change to `key` could make a binding wrong. Any loose end may lead to it. */
  reliesOn(key: unknown): boolean {
    return this.#hasLooseEnds || this.#ids.has(key);
  }

  #idOf(plan: Plan, depth: number): symbol {
    let id = this.#ids.get(plan.id);
    if (!id) this.#ids.set(plan.id, (id = this.#bind(plan, depth)));
    return id;
  }

  #bind(plan: Plan, depth: number): symbol {
    const injected = plan.edges.filter((edge) => this.#injects(plan, edge, depth));
    const needs = injected.map(({ target }) => this.#idOf(target, depth + 1));
    const assemble = this.#workshop.assembler(plan, injected);

    const id = Symbol(plan.name);
    const to = this.#inversify.bind<Box>(id);
    const binding =
      needs.length > 0
        ? to.toResolvedValue(boxing(assemble, needs.length), needs)
        : to.toDynamicValue(() => ({ product: assemble(NO_PRODUCTS) }));
    if (plan.lifetime === 'singleton') binding.inSingletonScope();
    else binding.inTransientScope();
    return id;
  }

  #injects(plan: Plan, edge: Edge<Plan>, depth: number): boolean {
    if (edge.target.recipe && !edge.need.lazy && !isPerCall(plan, edge) && depth < DEEPEST_PLAN) {
      return this.#workshop.isForEngine(edge.target);
    }
    this.#hasLooseEnds = true;
    return false;
  }
}

/**
 * inversify awaits anything with a `then`, so every product passes through it in a box. That is
 * also quicker than letting it look for `then` on objects of many shapes.
 */
interface Box {
  readonly product: unknown;
}

const NO_PRODUCTS: Inputs = [];

/** The usual counts are spelt out, to keep a rest parameter off the path of each transient. */
function boxing(assemble: (products: Inputs) => unknown, count: number): (...boxes: Box[]) => Box {
  if (count === 1) return (a) => ({ product: assemble([a.product]) });
  if (count === 2) return (a, b) => ({ product: assemble([a.product, b.product]) });
  return (...boxes) => ({ product: assemble(boxes.map((box) => box.product)) });
}
