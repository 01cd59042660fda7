import { isKey, kindOfKey, nameOfKey } from '../binding/keys.js';
import { asNeed } from '../binding/needs.js';
import { declarationOf, type Need } from '../binding/recipe.js';
import type { Fn } from '../callable/types.js';
import { notACallableKey } from '../errors/callables.js';
import { A_KEY, badArgument } from '../errors/definitions.js';
import { missingBinding } from '../errors/wiring.js';
import { explain } from '../building/fault.js';
import type { Owner } from '../lifecycle/owner.js';
import type { Plan } from '../planning/plan.js';
import type { Builder } from '../building/builder.js';
import type { ScopeStore } from '../lifecycle/scope-store.js';
import { settle } from '../building/settle.js';

/** What a container and a scope have in common: they answer requests for keys. */
export abstract class Lookup {
  readonly #builder: Builder;
  readonly #scope: ScopeStore | undefined;
  readonly #owner: Owner;

  constructor(builder: Builder, scope: ScopeStore | undefined) {
    this.#builder = builder;
    this.#scope = scope;
    this.#owner = scope ?? builder.owner;
  }

  resolve(key: unknown): unknown {
    const plan = this.#builder.planner.known(key);
    return plan?.delivered && this.#owner.isOpen ? plan.delivery : this.#resolve(key, plan, false);
  }

  call(key: unknown, ...args: unknown[]): unknown {
    const plan = this.#builder.planner.known(key);
    const ready = plan?.delivered && plan.callable && this.#owner.isOpen;
    return ((ready ? plan.delivery : this.#resolve(key, plan, true)) as Fn)(...args);
  }

  create(Service: unknown, ...args: unknown[]): unknown {
    if (declarationOf(Service)?.kind !== 'service') {
      throw badArgument('The first argument of create()', 'a class made with Service()', Service);
    }
    return this.call(Service, ...args);
  }

  resolveAsync(key: unknown): Promise<unknown> {
    const plan = (): Plan[] => {
      const root = this.#planOf(key);
      // Without the scope that it needs, it is refused before anything is built.
      return root.needsScope && !this.#scope ? [] : [root];
    };
    return settle(this.#builder, this.#scope, plan, () => this.resolve(key));
  }

  #resolve(key: unknown, known: Plan | undefined, toCall: boolean): unknown {
    if (!this.#owner.isOpen) this.#owner.assertOpen(isKey(key) ? [nameOfKey(key)] : []);
    const plan = known?.recipe ? known : this.#planOf(key);
    if (toCall && !plan.callable) {
      throw plan.recipe
        ? notACallableKey(plan.name, kindOfKey(plan.id))
        : missingBinding([plan.name]);
    }
    try {
      return plan === known || isKey(key)
        ? this.#builder.deliver(plan, this.#scope)
        : this.#builder.input({ need: needFor(key), target: plan }, this.#scope);
    } catch (thrown) {
      throw explain(thrown, plan);
    }
  }

  #planOf(key: unknown): Plan {
    const { planner } = this.#builder;
    return isKey(key) ? planner.planOf(key) : planner.planNeed(needFor(key));
  }
}

export function needFor(key: unknown): Need {
  const need = asNeed('', key);
  if (!need) throw badArgument('This argument', A_KEY, key);
  return need;
}
