import { ASK_INVERSIFY, isForeign, type ForeignRequest } from '../definitions/foreign.js';
import { inversifyIdOf, type ObjectKey } from '../definitions/keys.js';
import type { BuildRecipe } from '../definitions/recipe.js';
import type { Bridge } from '../inversify/bridge.js';
import { Binding, targetFor } from './binding.js';

/** The bindings for what an application's inversify container provides. */
export class BridgedBindings {
  readonly bridge: Bridge;
  readonly #bindings = new WeakMap<object, Binding>();

  constructor(bridge: Bridge) {
    this.bridge = bridge;
  }

  /** A binding that asks inversify on every use, so inversify decides lifetime and disposal. */
  bindingOf(wanted: ObjectKey | ForeignRequest): Binding | undefined {
    const injection = isForeign(wanted) ? wanted.injection : undefined;
    const { bridge } = this;
    if (!(injection ? bridge.canInject(injection) : bridge.has(inversifyIdOf(wanted)))) {
      return undefined;
    }

    let binding = this.#bindings.get(wanted);
    if (!binding) {
      const recipe: BuildRecipe = {
        kind: 'inversify',
        needs: [],
        lifetime: 'transient',
        async: false,
        build: () => (injection ? { [ASK_INVERSIFY]: bridge } : bridge.get(inversifyIdOf(wanted))),
        dispose: undefined,
      };
      const target = injection
        ? { ...targetFor(wanted), form: 'value' as const }
        : targetFor(wanted);
      this.#bindings.set(wanted, (binding = new Binding(target, recipe, 'registered')));
    }
    return binding;
  }
}
