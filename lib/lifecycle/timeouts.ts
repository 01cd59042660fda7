import { isObject, isPlain } from '../callable/classify.js';
import { badArgument, unknownSetting } from '../errors/definitions.js';
import { didYouMean } from '../errors/nearest.js';

/** Milliseconds, or no limit. */
export type Timeout = number | undefined;

/** A longer delay would overflow the timer, which then fires at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** `start` and `dispose` are often used as callbacks, so what cannot be their options is ignored. */
export function readTimeout(owner: string, options: unknown): Timeout {
  if (!isObject(options) || !isPlain(options)) return undefined;
  const typo = Object.keys(options).find(
    (name) => name !== 'timeout' && didYouMean(name, ['timeout']),
  );
  if (typo) throw unknownSetting(owner, typo, ['timeout']);
  const { timeout } = options;
  if (timeout === undefined) return undefined;
  if (typeof timeout === 'number' && timeout >= 0) {
    return timeout > LONGEST_DELAY ? undefined : timeout;
  }
  throw badArgument(`The timeout of ${owner}`, 'a number of milliseconds', timeout);
}

/** Settles as `work` does, or else rejects in time with what `overrun` returns. */
export function inTime<T>(
  work: PromiseLike<T>,
  timeout: Timeout,
  overrun: (ms: number) => Error,
): PromiseLike<T> {
  if (timeout === undefined) return work;
  let timer: ReturnType<typeof setTimeout>;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(overrun(timeout));
    }, timeout);
  });
  return Promise.race([work, late]).finally(() => {
    clearTimeout(timer);
  });
}
