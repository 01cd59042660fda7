import { isObject, isPlain } from '../callable/classify.js';
import { deferred } from '../callable/promises.js';
import { badArgument, unknownSetting } from '../errors/definitions.js';
import { didYouMean } from '../errors/nearest.js';

/** Milliseconds, or no limit. */
export type Timeout = number | undefined;

/** A longer delay would overflow the timer, which then fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * Reads the `timeout` option. `start` and `dispose` are often passed as callbacks, so an argument
 * that is not a plain object, such as a signal's name, is ignored.
 */
export function readTimeout(fnName: string, options: unknown): Timeout {
  if (!isObject(options) || !isPlain(options)) return undefined;
  const typo = Object.keys(options).find(
    (name) => name !== 'timeout' && didYouMean(name, ['timeout']),
  );
  if (typo) throw unknownSetting(fnName, typo, ['timeout']);
  const { timeout } = options;
  if (timeout === undefined) return undefined;
  if (typeof timeout === 'number' && timeout >= 0) {
    return timeout > LONGEST_DELAY ? undefined : timeout;
  }
  throw badArgument(`The timeout of ${fnName}`, 'a number of milliseconds', timeout);
}

/** Makes the error for work that has taken longer than `ms`. */
export type Overrun = (ms: number) => Error;

/** The time limit for each step. A later caller can shorten it, even for a running step. */
export class Deadline {
  #timeout: Timeout;
  /** For each step under way, the function that starts a timer for it. */
  readonly #timerStarters = new Set<(ms: number) => void>();

  constructor(timeout: Timeout) {
    this.#timeout = timeout;
  }

  shorten(timeout: Timeout): void {
    if (timeout === undefined || timeout >= (this.#timeout ?? Infinity)) return;
    this.#timeout = timeout;
    for (const startTimer of this.#timerStarters) startTimer(timeout);
  }

  /** Settles as `work` does, unless the time runs out first. */
  async race<T>(work: PromiseLike<T>, overrun: Overrun): Promise<T> {
    const timers: ReturnType<typeof setTimeout>[] = [];
    const late = deferred<never>();
    const startTimer = (ms: number) => {
      const expire = () => {
        timers.forEach(clearTimeout);
        late.reject(overrun(ms));
      };
      timers.push(setTimeout(expire, ms));
    };
    this.#timerStarters.add(startTimer);
    if (this.#timeout !== undefined) startTimer(this.#timeout);
    try {
      return await Promise.race([work, late.promise]);
    } finally {
      this.#timerStarters.delete(startTimer);
      timers.forEach(clearTimeout);
    }
  }
}
