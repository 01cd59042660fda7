import { deferred, ignore } from '../callable/promises.js';
import type { Failure } from '../errors/aggregates.js';
import { timedOut } from '../errors/lifecycle.js';
import { Deadline, type Overrun, type Timeout } from './timeouts.js';

/** A call of `start` or `resolveAsync` that is waiting for an async factory or a hook. */
export interface Waiter {
  readonly timeout: Timeout;
  /** Whether the call has failed already, and so no longer needs the work. */
  readonly hasFailed?: boolean;
}

/** A running async factory or hook. Several calls may wait for it, each with its own timeout. */
export class Pending {
  readonly #outcome = deferred<undefined>();
  readonly #waiters = new Set<Waiter>();
  readonly #onEnd: () => void;

  /** `onEnd` runs as soon as the work has succeeded, failed or been given up. */
  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
    this.#outcome.promise.catch(ignore);
  }

  /** The work is given up only when the last waiter has run out of time. */
  wait(waiter: Waiter, overrun: Overrun): Promise<unknown> {
    this.#waiters.add(waiter);
    if (waiter.timeout === undefined) return this.#outcome.promise;
    return new Deadline(waiter.timeout).race(this.#outcome.promise, (ms) => {
      const error = overrun(ms);
      this.#waiters.delete(waiter);
      if ([...this.#waiters].every(({ hasFailed }) => hasFailed)) this.fail(error);
      return error;
    });
  }

  /**
   * Waits on behalf of `dispose`, whose deadline ends the wait for everybody. It never rejects, but
   * adds a timeout to `failures`.
   */
  async waitOrGiveUp(
    deadline: Deadline,
    what: string,
    name: string,
    failures: Failure[],
  ): Promise<void> {
    const giveUp = (ms: number) => {
      const error = timedOut(what, ms, [name]);
      failures.push([name, error]);
      this.fail(error);
      return error;
    };
    await deadline.race(this.#outcome.promise, giveUp).catch(ignore);
  }

  succeed(): void {
    this.#onEnd();
    this.#outcome.resolve(undefined);
  }

  fail(reason: unknown): void {
    this.#onEnd();
    this.#outcome.reject(reason);
  }
}
