import { ignore } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import type { Failure } from '../errors/aggregates.js';

import { disposed, hookFailed, timedOut } from '../errors/lifecycle.js';
import type { Binding } from '../wiring/binding.js';
import { outsideAnyScope } from './in-force.js';
import { inTime, type Timeout } from './timeouts.js';

/** Runs one container's start hooks, each once, and later their stop functions. */
export class Hooks {
  /** Those that have run, in order, each with its stop function if it gave one. */
  readonly #started = new Map<Binding, unknown>();
  /** Calls of `start()` take turns. */
  #queue: Promise<void> = Promise.resolve();
  /** The hook that is running, and how to stop waiting for it. */
  #running: { readonly name: string; readonly abandon: (reason: Error) => void } | undefined;
  #isStopping = false;

  /** `all` is asked after each hook, which may have added another. `linked` gives a hook's function. */
  start(
    all: () => readonly Binding[],
    linked: (hook: Binding) => Fn,
    timeout: Timeout,
  ): Promise<void> {
    const done = this.#queue.then(async () => {
      for (let hook; (hook = all().find((each) => !this.#started.has(each)));) {
        if (this.#isStopping) throw disposed('container', [hook.name]);
        await this.#run(hook, linked(hook), timeout);
      }
    });
    this.#queue = done.catch(ignore);
    return done;
  }

  /** Waits for a hook that is running, and then runs every stop function, last first. */
  async stop(timeout: Timeout): Promise<Failure[]> {
    this.#isStopping = true;
    const failures: Failure[] = [];
    const attempt = async (name: string, what: 'hook' | 'stop function', work: () => unknown) => {
      try {
        await inTime(Promise.resolve(work()), timeout, (ms) => timedOut(what, ms, [name]));
      } catch (thrown) {
        failures.push([name, thrown]);
      }
    };

    const running = this.#running;
    if (running) await attempt(running.name, 'hook', () => this.#queue);
    for (const [, overrun] of failures) running?.abandon(overrun as Error);
    for (const [{ name }, stop] of [...this.#started].reverse()) {
      if (typeof stop === 'function') await attempt(name, 'stop function', stop as Fn);
    }
    return failures;
  }

  async #run(hook: Binding, run: Fn, timeout: Timeout): Promise<void> {
    const { name } = hook;
    const abandoned = new Promise((_, abandon) => (this.#running = { name, abandon }));
    const result = (async () => await outsideAnyScope(run))().catch((cause: unknown) => {
      throw hookFailed(name, cause);
    });
    try {
      const overrun = (ms: number) => timedOut('hook', ms, [name]);
      this.#started.set(hook, await inTime(Promise.race([result, abandoned]), timeout, overrun));
    } catch (error) {
      // What a late hook finally starts is stopped at once.
      result.then((stop) => typeof stop === 'function' && (stop as Fn)()).catch(ignore);
      throw error;
    } finally {
      this.#running = undefined;
    }
  }
}
