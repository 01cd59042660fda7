import { isForeign, type ForeignRequest } from '../binding/foreign.js';
import type { TokenKey } from '../binding/keys.js';
import type { BuildRecipe } from '../binding/recipe.js';
import { badDefinition } from '../errors/definitions.js';
import { Binding } from '../wiring/binding.js';

/** An inversify `Container`. Its shape is enough, so any installed copy of inversify will do. */
export interface InversifyContainer {
  bind(id: never): { toDynamicValue(build: () => never): { inTransientScope(): unknown } };
  unbind(id: never): void;
  isBound(id: never, options?: never): boolean;
  get(id: never, options?: never): unknown;
  getAll(id: never, options?: never): unknown;
}

/** Connects a container with the inversify container that the application already has. */
export class Bridge {
  readonly #inversify: InversifyContainer;
  readonly #bindings = new WeakMap<object, Binding>();

  constructor(inversify: unknown) {
    if (typeof (inversify as Partial<InversifyContainer> | null)?.isBound !== 'function') {
      throw badDefinition('The inversify option', 'an inversify Container', inversify);
    }
    this.#inversify = inversify as InversifyContainer;
  }

  isBound(token: TokenKey): boolean {
    return this.#inversify.isBound(token.id as never);
  }

  /** A binding that asks inversify each time, which leaves lifetime and disposal to it. */
  bindingOf(wanted: TokenKey | ForeignRequest): Binding | undefined {
    const request = isForeign(wanted) ? wanted : undefined;
    const id = wanted.id as never;
    const options = (request && optionsOf(request)) as never;
    if (!request?.multiple && !this.#inversify.isBound(id, options)) return undefined;

    let binding = this.#bindings.get(wanted);
    if (!binding) {
      const recipe: BuildRecipe = {
        kind: 'inversify',
        needs: [],
        lifetime: 'transient',
        async: false,
        build: () => this.#inversify[request?.multiple ? 'getAll' : 'get'](id, options),
        dispose: undefined,
      };
      this.#bindings.set(wanted, (binding = new Binding(wanted, recipe, 'registered')));
    }
    return binding;
  }

  /** Lets inversify's classes inject a token. Each injection asks anew, so it sees overrides. */
  publish(token: TokenKey, resolve: () => unknown): void {
    this.#inversify
      .bind(token.id as never)
      .toDynamicValue(resolve as () => never)
      .inTransientScope();
  }

  withdraw(token: TokenKey): void {
    this.#inversify.unbind(token.id as never);
  }
}

function optionsOf({ injection: { name, tags, chained } }: ForeignRequest): object {
  const [tag] = [...tags].map(([key, value]) => ({ key, value }));
  return { name, tag, chained };
}
