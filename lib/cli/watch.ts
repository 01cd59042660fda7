import { Failure, Interrupted } from './failure.js';

/** What happens to the process while the user's code runs. */
export interface Watch {
  /** Settles as `work` does, unless something cuts the wait short. `what` names it in a message. */
  until<T>(work: Promise<T>, what: string): Promise<T>;
  /** What was thrown or rejected where nobody was waiting for it. */
  strays(): Promise<readonly unknown[]>;
}

/** For a caller that is not the process's main program. */
export const UNWATCHED: Watch = { until: (work) => work, strays: () => Promise.resolve([]) };

/** Each signal, crash or dead end cuts short one wait, so that the disposers still get their turn. */
export function watchProcess(): Watch {
  const strays: unknown[] = [];
  let waiting: { what: string; cut: (reason: unknown) => void } | undefined;
  const cut = (reason: unknown) => {
    if (waiting) waiting.cut(reason);
    else strays.push(reason);
  };

  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      cut(new Interrupted(signal));
    });
  }
  process.on('unhandledRejection', (reason) => strays.push(reason));
  process.on('uncaughtException', cut);
  process.on('beforeExit', () => {
    const { what } = waiting ?? {};
    // From a later turn, so that this event can come again for the next wait.
    if (what) {
      setImmediate(
        cut,
        new Failure(`${what} never finished: it waits for a promise that nothing can settle.`),
      );
    }
  });

  return {
    until: <T>(work: Promise<T>, what: string) =>
      new Promise<T>((resolve, reject) => {
        waiting = { what, cut: reject };
        work.then(resolve, reject);
      }).finally(() => (waiting = undefined)),
    // Node reports an unhandled rejection only once the turn is over.
    strays: () => new Promise((resolve) => setImmediate(resolve, strays)),
  };
}
