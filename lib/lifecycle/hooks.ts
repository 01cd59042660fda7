import { ignore } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import type { Failure } from '../errors/aggregates.js';
import { forWaiter } from '../errors/callwire-error.js';
import { disposed, hookFailed, timedOut } from '../errors/lifecycle.js';
import type { Binding } from '../wiring/binding.js';
import { outsideAnyScope } from './in-force.js';
import { Pending } from './pending.js';
import type { Deadline, Timeout } from './timeouts.js';

/** Runs one container's start hooks, each once, and later their stop functions. */
export class Hooks {
  /** All of the container's hooks. A hook may add another while it runs. */
  readonly #hooks: readonly Binding[];
  readonly #functionOf: (hook: Binding) => Fn;
  /** The return value of each successful hook. The length is the index of the next hook. */
  readonly #results: unknown[] = [];
  #running: Pending | undefined;
  #isStopping = false;

  constructor(hooks: readonly Binding[], functionOf: (hook: Binding) => Fn) {
    this.#hooks = hooks;
    this.#functionOf = functionOf;
  }

  async start(timeout: Timeout): Promise<void> {
    for (let hook; (hook = this.#hooks[this.#results.length]);) {
      const { name } = hook;
      if (this.#isStopping) throw disposed('container', [name]);
      const isJoining = this.#running !== undefined;
      let overrun: Error | undefined;
      try {
        await (this.#running ?? this.#run(hook)).wait(
          { timeout },
          (ms) => (overrun = timedOut('hook', ms, [name])),
        );
      } catch (error) {
        // If another `start()` began the hook and it failed, this `start()` runs the hook again.
        if (!isJoining || overrun) throw forWaiter(error);
      }
    }
  }

  /** Waits for a hook that is running, and then runs every stop function, last first. */
  async stop(deadline: Deadline): Promise<Failure[]> {
    this.#isStopping = true;
    const failures: Failure[] = [];
    const nameAt = (index: number) => (this.#hooks[index] as Binding).name;

    if (this.#running) {
      const name = nameAt(this.#results.length);
      await this.#running.waitOrGiveUp(deadline, 'hook', name, failures);
    }
    for (const [index, stop] of [...this.#results.entries()].reverse()) {
      if (typeof stop !== 'function') continue;
      const name = nameAt(index);
      try {
        await deadline.race(Promise.resolve((stop as Fn)()), (ms) =>
          timedOut('stop function', ms, [name]),
        );
      } catch (thrown) {
        failures.push([name, thrown]);
      }
    }
    return failures;
  }

  #run(hook: Binding): Pending {
    const run = outsideAnyScope(() => this.#functionOf(hook));
    const pending: Pending = new Pending(() => {
      if (this.#running === pending) this.#running = undefined;
    });
    this.#running = pending;

    const finish = (stop: unknown): unknown => {
      // Every caller has timed out on this hook, so call its stop function straight away.
      if (this.#running !== pending) return typeof stop === 'function' && (stop as Fn)();
      this.#results.push(stop);
      pending.succeed();
      return undefined;
    };
    const fail = (cause: unknown) => {
      pending.fail(hookFailed(hook.name, cause));
    };
    (async () => await outsideAnyScope(run))().then(finish, fail).catch(ignore);
    return pending;
  }
}
