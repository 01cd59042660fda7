import { forWaiter } from '../errors/callwire-error.js';
import { timedOut } from '../errors/lifecycle.js';
import type { Waiter } from '../lifecycle/pending.js';
import type { Timeout } from '../lifecycle/timeouts.js';
import { assertNothingClosed, explain, Fault } from './fault.js';
import type { Plan } from '../planning/plan.js';
import type { Builder } from './builder.js';
import type { ScopeStore } from '../lifecycle/scope-store.js';

/**
 * Builds the given plans and their dependencies, waiting for async factories. Dependencies come
 * first, and independent factories run concurrently. If the wiring changes in the meantime, it
 * plans again. `finish` runs in the same tick as the last check for changes, so it finds everything
 * ready.
 */
export async function buildAndAwait<T>(
  builder: Builder,
  scope: ScopeStore | undefined,
  plan: () => Plan[],
  finish: () => T,
  timeout?: Timeout,
): Promise<T> {
  for (let round: Round | undefined; ;) {
    (scope ?? builder.owner).assertOpen();
    if (round?.isCurrent) return finish();
    round = new Round(builder, scope, timeout);
    await round.run(plan());
  }
}

/** One pass over the plans. It is abandoned if the wiring changes. */
class Round implements Waiter {
  readonly timeout: Timeout;

  readonly #builder: Builder;
  readonly #scope: ScopeStore | undefined;
  readonly #changesAtStart: number;
  readonly #steps = new Map<Plan, Promise<void>>();
  /** Each plan to start from, with the plan that the caller asked for. Error paths begin there. */
  readonly #starts: { start: Plan; root: Plan }[] = [];
  /** The caller gets this error, because a later failure may only be its consequence. */
  #firstFailure: unknown = undefined;

  constructor(builder: Builder, scope: ScopeStore | undefined, timeout: Timeout) {
    this.timeout = timeout;
    this.#builder = builder;
    this.#scope = scope;
    this.#changesAtStart = builder.clock.changes;
  }

  get hasFailed(): boolean {
    return this.#firstFailure !== undefined;
  }

  get isCurrent(): boolean {
    return this.#changesAtStart === this.#builder.clock.changes;
  }

  async run(roots: Plan[]): Promise<void> {
    for (const root of roots) this.#starts.push({ start: root, root });
    const steps: Promise<void>[] = [];
    for (const { start, root } of this.#starts) steps.push(this.#stepFor(start, root));
    try {
      await Promise.all(steps);
    } catch (error) {
      throw forWaiter(error);
    } finally {
      // Wait until the other builds finish or time out too, so that no timer outlives the call.
      if (this.timeout !== undefined) await Promise.allSettled(this.#steps.values());
    }
    if (this.isCurrent) {
      for (const plan of this.#steps.keys()) plan.cache.isSettled = !plan.needsScope;
    }
  }

  #stepFor(plan: Plan, root: Plan): Promise<void> {
    if (plan.cache.isSettled) return Promise.resolve();
    let step = this.#steps.get(plan);
    if (step) return step;
    const needed = [];
    for (const { need, target } of plan.edges) {
      // A scoped key behind `current` is not built until the `current` function is called.
      if (need.current && target.needsScope && this.#scope) continue;
      // A lazy need may lead back to this plan, so waiting for it could deadlock.
      if (need.lazy) this.#starts.push({ start: target, root });
      else needed.push(this.#stepFor(target, root));
    }
    step = Promise.all(needed).then(() => this.#build(plan, root));
    this.#steps.set(plan, step);
    return step;
  }

  async #build(plan: Plan, root: Plan): Promise<void> {
    const wanted = plan.lifetime === 'singleton' ? plan.recipe : this.#scope && plan.slot;
    if (!wanted || plan.lifetime === 'transient' || this.hasFailed || !this.isCurrent) return;
    try {
      const owner = this.#scope ?? this.#builder.owner;
      owner.assertOpen([plan.name]);
      // The container may have closed a need since this round was planned.
      if (!owner.isOpen) assertNothingClosed(plan);
      await this.#start(plan);
    } catch (thrown) {
      throw (this.#firstFailure ??= explain(thrown, root));
    }
  }

  /** Builds a plan, and returns what is left to wait for. */
  #start(plan: Plan): PromiseLike<unknown> | undefined {
    try {
      this.#builder.produce(plan, this.#scope, true);
      return undefined;
    } catch (thrown) {
      if (!(thrown instanceof Fault) || !thrown.pending) throw thrown;
      return thrown.pending.wait(
        this,
        (ms) => new Fault(thrown.plan, (path) => timedOut('factory', ms, path)),
      );
    }
  }
}
