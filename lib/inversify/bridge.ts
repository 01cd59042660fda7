import { lineageOf } from '../callable/classify.js';
import { badDefinition } from '../errors/definitions.js';
import type { Injection } from './annotations.js';
import { injectFrom6, isVersion6 } from './request-6.js';

/** An inversify `Container`. Its shape is enough, so any installation of inversify will do. */
export interface InversifyContainer {
  bind(id: never): { toDynamicValue(build: () => never): { inTransientScope(): unknown } };
  unbind(id: never): void;
  isBound(id: never, options?: never): boolean;
  get(id: never, options?: never): unknown;
  getAll(id: never, options?: never): unknown;
}

/** The methods of that container that the bridge calls, typed for any id. */
interface Inversify {
  bind(id: unknown): {
    toDynamicValue(build: () => unknown): { inTransientScope(): unknown };
    toResolvedValue(
      build: (...values: unknown[]) => unknown,
      needs: object[],
    ): { inTransientScope(): unknown };
  };
  unbind(id: unknown): void;
  isBound(id: unknown, options?: object): boolean;
  isCurrentBound(id: unknown): boolean;
  get(id: unknown): unknown;
}

const PLANNED = Symbol('planned');

/** Talks to the inversify container that the application already has. */
export class Bridge {
  readonly #inversify: Inversify;
  /** For each class, the injections last asked for, and the child container that answers them. */
  readonly #requests = new WeakMap<
    object,
    { injections: readonly Injection[]; child: Inversify }
  >();

  constructor(inversify: unknown) {
    if (typeof (inversify as Partial<Inversify> | null)?.isBound !== 'function') {
      throw badDefinition('The inversify option', 'an inversify Container', inversify);
    }
    this.#inversify = inversify as Inversify;
  }

  equals(other: Bridge | undefined): boolean {
    return other !== undefined && other.#inversify === this.#inversify;
  }

  has(id: unknown, options?: object): boolean {
    try {
      return this.#inversify.isBound(id, options);
    } catch {
      // With `autobind`, `isBound` tries to bind the id. That throws for a token's id, and for a
      // class that inversify cannot build.
      return false;
    }
  }

  /** Whether `id` is bound in this container, not in a parent. This never triggers `autobind`. */
  hasOwn(id: unknown): boolean {
    return this.#inversify.isCurrentBound(id);
  }

  get(id: unknown): unknown {
    return this.#inversify.get(id);
  }

  /**
   * Whether inversify has a binding for the injection. Builds nothing. A binding that is ambiguous,
   * or whose own needs are missing, counts too: injecting it then fails with inversify's error.
   */
  canInject(injection: Injection): boolean {
    const { id, multiple, name, tag } = injection;
    if (multiple || this.has(id(), { name, tag })) return true;
    if (isVersion6(this.#inversify)) {
      return typeof id() === 'function' && this.#inversify.options.autoBindInjectable === true;
    }
    // `isBound` doesn't know which class is asking, so it misses bindings such as `whenParentIs`.
    // Ask the planner instead. If planning fails for a required injection but succeeds for an
    // optional one, then no binding matches.
    const canPlan = (optional: boolean) => this.#canPlan({ ...injection, optional });
    return canPlan(false) || !canPlan(true);
  }

  /** Resolves the injections of one class in a single request, with that class as the parent. */
  inject(parent: object, injections: readonly Injection[]): unknown[] {
    if (isVersion6(this.#inversify)) return injectFrom6(this.#inversify, parent, injections);
    let request = this.#requests.get(parent);
    const isSame =
      request?.injections.length === injections.length &&
      request.injections.every((each, i) => each === injections[i]);
    if (!request || !isSame) {
      request = { injections, child: this.#childFor(parent, injections.map(needOf)) };
      this.#requests.set(parent, request);
    }
    return request.child.get(parent) as unknown[];
  }

  /**
   * Lets inversify's classes inject `id`. `resolve` runs for each injection, so overrides apply.
   */
  publish(id: unknown, resolve: () => unknown): void {
    this.#inversify.bind(id).toDynamicValue(resolve).inTransientScope();
  }

  withdraw(id: unknown): void {
    // The application may have emptied its container first.
    if (this.hasOwn(id)) this.#inversify.unbind(id);
  }

  /**
   * Whether inversify can plan the injection, without building it. inversify plans a whole request
   * before it builds anything, so this puts a dummy dependency first. If the dummy is built,
   * planning succeeded, and the dummy throws to stop the request.
   */
  #canPlan(injection: Injection): boolean {
    const { parent } = injection;
    const child = this.#childFor(parent, [{ serviceIdentifier: PLANNED }, needOf(injection)]);
    let isPlanned = false;
    child.bind(PLANNED).toDynamicValue(() => {
      isPlanned = true;
      throw new Error();
    });
    try {
      child.get(parent);
    } catch {
      // It always throws: either while planning, or from the first need.
    }
    return isPlanned;
  }

  /**
   * Makes a child container with the application's own `Container` class. A child must come from
   * the same installation of inversify as its parent, and callwire's may be a different one.
   */
  #childFor(parent: object, needs: object[]): Inversify {
    // No `?.` here: the minifier of Next.js 14 would move it into the `new`, a syntax error.
    const base = [...lineageOf(this.#inversify)].at(-1) as object;
    const Container = base.constructor as new (options: object) => Inversify;
    const child = new Container({ parent: this.#inversify, jitless: true });
    child
      .bind(parent)
      .toResolvedValue((...values) => values, needs)
      .inTransientScope();
    return child;
  }
}

function needOf({ id, optional, multiple, chained, name, tag }: Injection): object {
  const tags = tag && [tag];
  return { serviceIdentifier: id(), optional, isMultiple: multiple, chained, name, tags };
}
