import { isForeign, type ForeignRequest } from '../binding/foreign.js';
import type { TokenKey } from '../binding/keys.js';
import type { BuildRecipe } from '../binding/recipe.js';
import type { Bridge } from '../inversify/bridge.js';
import { Binding } from './binding.js';

/** The bindings for what an application's inversify container provides. */
export class BridgedBindings {
  readonly bridge: Bridge;
  readonly #bindings = new WeakMap<object, Binding>();

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  /** A binding that asks inversify each time, which leaves lifetime and disposal to it. */
  bindingOf(wanted: TokenKey | ForeignRequest): Binding | undefined {
    const injection = isForeign(wanted) ? wanted.injection : undefined;
    if (!this.bridge.has(wanted.id, injection)) return undefined;

    let binding = this.#bindings.get(wanted);
    if (!binding) {
      const recipe: BuildRecipe = {
        kind: 'inversify',
        needs: [],
        lifetime: 'transient',
        async: false,
        build: () => this.bridge.get(wanted.id, injection),
        dispose: undefined,
      };
      this.#bindings.set(wanted, (binding = new Binding(wanted, recipe, 'registered')));
    }
    return binding;
  }
}
