import { isToken } from '../definitions/keys.js';
import { historyOfKey, type KeyHistory } from '../lifecycle/substitutions.js';
import { UNSET, type ScopeStore } from '../lifecycle/scope-store.js';
import type { InScope, Plan } from '../planning/plan.js';
import { always } from './recipes.js';
import { Forwarder, type Producer } from './forwarder.js';

const NEVER_SUBSTITUTED: KeyHistory = { wasSubstituted: false };

/**
 * One container's forwarders. A singleton has one, a scoped key has one in each scope, and a
 * transient gets a new one each time that it is injected.
 */
export class Forwarders {
  readonly #builder: Producer;
  /** Keys are held weakly, because a request handler may declare a new key on every call. */
  readonly #byKey = new WeakMap<object, Forwarder>();

  constructor(builder: Producer) {
    this.#builder = builder;
  }

  /** The closure that finds the plan's forwarder, or makes it. */
  finderFor(plan: Plan): (scope: InScope) => Forwarder {
    const builder = this.#builder;
    const history = isToken(plan.id) ? historyOfKey(plan.id) : NEVER_SUBSTITUTED;
    if (plan.lifetime === 'transient') {
      return (scope) => new Forwarder(builder, plan, plan.needsScope ? scope : undefined, history);
    }
    const unscoped = this.#unscoped(plan, history);
    if (!plan.needsScope) return always(unscoped);
    // A scope stores its own forwarder under the container's. It can't use the token for that,
    // because a value from `provide` is stored there.
    return (inScope) => {
      const scope = inScope as ScopeStore;
      let forwarder = scope.get(unscoped);
      if (forwarder === UNSET) {
        scope.set(unscoped, (forwarder = new Forwarder(builder, plan, scope, history)));
      }
      return forwarder as Forwarder;
    };
  }

  #unscoped(plan: Plan, history: KeyHistory): Forwarder {
    const key = plan.id as object;
    let forwarder = this.#byKey.get(key);
    if (!forwarder) {
      this.#byKey.set(key, (forwarder = new Forwarder(this.#builder, plan, undefined, history)));
    }
    return forwarder;
  }
}
