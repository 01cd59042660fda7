import { Container } from 'inversify';
import { isThenable } from '../callable/promises.js';
import { isPerCall, type Plan } from './plan.js';

/** What the engine leaves to its container. */
export interface Workshop {
  /** The product of a singleton that exists already. Throws if one cannot be built yet. */
  existing(plan: Plan): { product: unknown } | undefined;
  /** Makes a plan's product from the products of its needs, with holes where none was injected. */
  assemble(plan: Plan, products: unknown[]): unknown;
}

/** Fills the place of a need that is absent, lazy or taken for each call. */
const HOLE = Symbol('hole');

/** inversify calls a chain of over 500 a cycle, and aliases can make ours longer than it counts. */
const DEEPEST_PLAN = 200;

/**
 * Holds a container's own wiring in inversify, which injects the needs, keeps the singletons and
 * builds the transients. A binding costs microseconds, so each key is bound on first use.
 */
export class Engine {
  readonly #workshop: Workshop;
  readonly #inversify = new Container({ jitless: true });
  readonly #ids = new Map<unknown, symbol>();

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  get(plan: Plan): unknown {
    return unbox(this.#inversify.get(this.#idOf(plan, 0)));
  }

  /** Whether a change to `key` could make a binding wrong. Any hole may be where that key goes. */
  reliesOn(key: unknown): boolean {
    return this.#ids.has(key) || this.#inversify.isBound(HOLE);
  }

  #idOf(plan: Plan, depth: number): symbol {
    const known = this.#ids.get(plan.id);
    if (known) return known;
    const id = Symbol(plan.name);
    if (depth < DEEPEST_PLAN) {
      this.#bind(id, plan, depth);
      this.#ids.set(plan.id, id);
    } else {
      this.#inversify.bind(id).toDynamicValue(() => box(this.get(plan)));
    }
    return id;
  }

  #bind(id: symbol, plan: Plan, depth: number): void {
    const existing = this.#workshop.existing(plan);
    if (existing) {
      this.#inversify.bind(id).toConstantValue(box(existing.product));
      return;
    }
    const needs = plan.edges.map((edge) =>
      isInjected(plan, edge) ? this.#idOf(edge.target, depth + 1) : this.#hole(),
    );
    const build = (...products: unknown[]): unknown => {
      for (let i = 0; i < products.length; i++) products[i] = unbox(products[i]);
      return box(this.#workshop.assemble(plan, products));
    };
    const binding = this.#inversify.bind(id).toResolvedValue(build, needs);
    if (plan.lifetime === 'singleton') binding.inSingletonScope();
    else binding.inTransientScope();
  }

  #hole(): symbol {
    if (!this.#inversify.isBound(HOLE)) this.#inversify.bind(HOLE).toConstantValue(undefined);
    return HOLE;
  }
}

export function isInjected(plan: Plan, edge: Plan['edges'][number]): boolean {
  return edge.target.recipe !== undefined && !edge.need.lazy && !isPerCall(plan, edge);
}

/** inversify awaits anything with a `then`, so such a value passes through it in a box. */
class Box {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }
}

function box(value: unknown): unknown {
  return isThenable(value) ? new Box(value) : value;
}

function unbox(value: unknown): unknown {
  return value instanceof Box ? value.value : value;
}
