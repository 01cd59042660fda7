import { badDefinition } from '../errors/definitions.js';
import type { Injection } from './decorators.js';

/** An inversify `Container`. Its shape is enough, so any installed copy of inversify will do. */
export interface InversifyContainer {
  bind(id: never): { toDynamicValue(build: () => never): { inTransientScope(): unknown } };
  unbind(id: never): void;
  isBound(id: never, options?: never): boolean;
  get(id: never, options?: never): unknown;
  getAll(id: never, options?: never): unknown;
}

/** Talks to the inversify container that the application already has. */
export class Bridge {
  readonly #inversify: InversifyContainer;

  constructor(inversify: unknown) {
    if (typeof (inversify as Partial<InversifyContainer> | null)?.isBound !== 'function') {
      throw badDefinition('The inversify option', 'an inversify Container', inversify);
    }
    this.#inversify = inversify as InversifyContainer;
  }

  equals(other: Bridge | undefined): boolean {
    return other !== undefined && other.#inversify === this.#inversify;
  }

  has(id: unknown, injection?: Injection): boolean {
    return injection?.multiple || this.#inversify.isBound(id as never, optionsOf(injection));
  }

  get(id: unknown, injection?: Injection): unknown {
    const method = injection?.multiple ? 'getAll' : 'get';
    return this.#inversify[method](id as never, optionsOf(injection));
  }

  /** Lets inversify's classes inject `id`. Each injection asks anew, so it sees overrides. */
  publish(id: unknown, resolve: () => unknown): void {
    this.#inversify
      .bind(id as never)
      .toDynamicValue(resolve as () => never)
      .inTransientScope();
  }

  withdraw(id: unknown): void {
    this.#inversify.unbind(id as never);
  }
}

function optionsOf(injection: Injection | undefined): never {
  return (injection && {
    name: injection.name,
    tag: injection.tag,
    chained: injection.chained,
  }) as never;
}
