import { isKey, kindOfKey, nameOfKey } from '../definitions/keys.js';
import { asNeed } from '../definitions/needs.js';
import { declarationOf, type Need } from '../definitions/recipe.js';
import type { Builder } from '../building/builder.js';
import { assertNothingClosed, explain } from '../building/fault.js';
import { buildAndAwait } from '../building/awaiting.js';
import type { Fn } from '../callable/types.js';
import { notACallableKey } from '../errors/callables.js';
import { A_KEY, badArgument } from '../errors/definitions.js';
import { missingBinding } from '../errors/wiring.js';
import { SUPPLY, type InForce } from '../lifecycle/in-force.js';
import type { Owner } from '../lifecycle/owner.js';
import { substitutionOf } from '../lifecycle/substitutions.js';
import type { Binding } from '../wiring/binding.js';
import { aliasChainOf, bindingOf } from '../wiring/providers.js';
import type { InScope, Plan } from '../planning/plan.js';

export const WORKER = Symbol.for('callwire.worker');

/** The binding that finally handles a call of a name, behind any aliases and middleware. */
export interface Worker {
  readonly binding: Binding | undefined;
  readonly isWrapped: boolean;
}

/** What a container and a scope have in common: they answer requests for keys. */
export abstract class Lookup implements InForce {
  readonly #builder: Builder;
  readonly #scope: InScope;
  readonly #owner: Owner;

  constructor(builder: Builder, scope: InScope) {
    this.#builder = builder;
    this.#scope = scope;
    this.#owner = scope ?? builder.owner;
  }

  resolve(key: unknown): unknown {
    const plan = this.#builder.planner.recall(key);
    return plan?.cache.isDelivered && this.#owner.isOpen
      ? plan.cache.delivery
      : this.#resolve(key, plan, false);
  }

  call(key: unknown, ...args: unknown[]): unknown {
    const plan = this.#builder.planner.recall(key);
    const ready = plan?.cache.isDelivered && plan.callable && this.#owner.isOpen;
    return ((ready ? plan.cache.delivery : this.#resolve(key, plan, true)) as Fn)(...args);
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
      // The key needs a scope and there is none. Build nothing, and let `resolve` throw.
      if (root.needsScope && !this.#scope) return [];
      // Inside `substitute`, the key's decorators are made anew, and one of them may be async.
      const substitution = substitutionOf(root.id);
      return substitution && !substitution.isOver
        ? [root, this.#builder.planner.planSubstituted(substitution)]
        : [root];
    };
    return buildAndAwait(this.#builder, this.#scope, plan, () => this.resolve(key));
  }

  [SUPPLY](need: Need, isLookUp = false): unknown {
    return this.#builder[isLookUp ? 'supplyCurrent' : 'supply'](need, this.#scope);
  }

  [WORKER](name: string): Worker {
    const { registry } = this.#builder;
    const chain = aliasChainOf(registry, this.#planOf(name).id).map((id) =>
      bindingOf(registry, id),
    );
    return {
      binding: chain.at(-1),
      isWrapped: chain.some((each) => each?.recipe.kind === 'middleware'),
    };
  }

  #resolve(key: unknown, known: Plan | undefined, toCall: boolean): unknown {
    const plan = known?.recipe && this.#owner.isOpen ? known : this.#planOf(key);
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
    const { isOpen } = this.#owner;
    if (!isOpen) this.#owner.assertOpen(isKey(key) ? [nameOfKey(key)] : []);
    const { planner } = this.#builder;
    const plan = isKey(key) ? planner.planOf(key) : planner.planNeed(needFor(key));
    if (!isOpen) assertNothingClosed(plan);
    return plan;
  }
}

export function needFor(key: unknown): Need {
  const need = asNeed('', key);
  if (!need) throw badArgument('This argument', A_KEY, key);
  return need;
}
