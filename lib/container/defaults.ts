import { valueAlias } from '../definitions/providers.js';
import type { Inputs, Need } from '../definitions/recipe.js';
import { Binding } from '../wiring/binding.js';
import { explain } from '../building/fault.js';
import { inForce, SUPPLY } from '../lifecycle/in-force.js';
import type { Plan } from '../planning/plan.js';
import { Registry } from '../wiring/registry.js';
import { Builder } from '../building/builder.js';

/** Serves calls made without a container. Nothing is registered in it, so it never changes. */
let builder: Builder | undefined;

/**
 * The collaborators of one class or function that is used without a container: those of the scope
 * in force, or else the defaults. A default singleton is built once.
 */
export class Defaults {
  readonly #name: string;
  readonly #needs: readonly Need[];
  readonly #plans = new Map<Need, Plan>();
  #singletons: Inputs | undefined;

  constructor(name: string, needs: readonly Need[]) {
    this.#name = name;
    this.#needs = needs;
  }

  all(): Inputs {
    const place = inForce();
    if (place) return this.#needs.map((need) => place[SUPPLY](need));
    if (this.#singletons) return this.#singletons;
    const inputs = this.#needs.map((need) => this.of(need));
    if ([...this.#plans.values()].every((plan) => plan.cache.isDelivered)) {
      this.#singletons = inputs;
    }
    return inputs;
  }

  of(need: Need): unknown {
    const place = inForce();
    if (place) return place[SUPPLY](need);
    builder ??= new Builder(new Registry(undefined));
    let plan = this.#plans.get(need);
    if (!plan) this.#plans.set(need, (plan = builder.planner.planOf(this.#aliasOf(need))));
    try {
      return builder.deliver(plan, undefined);
    } catch (thrown) {
      throw explain(thrown, plan);
    }
  }

  /** An alias of the need, named after the class or function, so that error paths start there. */
  #aliasOf(need: Need): Binding {
    return new Binding(
      { key: undefined, name: this.#name, form: 'value' },
      valueAlias(need),
      'registered',
    );
  }
}
