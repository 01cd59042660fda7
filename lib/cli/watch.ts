import type { EventEmitter } from 'node:events';
import { CommandError, Interrupted } from './failure.js';

/** What happens to the process while the user's code runs. */
export interface Watch {
  /** Settles as `work` does, unless the wait is interrupted. `what` names the work in messages. */
  until<T>(work: Promise<T>, what: string): Promise<T>;
  /** Uncaught errors and unhandled rejections that did not interrupt an `until`. */
  strays(): Promise<readonly unknown[]>;
}

/** For a caller that is not the process's main program. */
export const UNWATCHED: Watch = { until: (work) => work, strays: () => Promise.resolve([]) };

/**
 * Watches for signals, uncaught exceptions and promises that can never settle. Each of these
 * rejects only the current `until`, instead of ending the process, so the disposers still run.
 */
export function watchProcess(): Watch {
  const strays: unknown[] = [];
  let waiting: { what: string; cut: (reason: unknown) => void } | undefined;
  const cut = (reason: unknown) => {
    if (waiting) waiting.cut(reason);
    else strays.push(reason);
  };

  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    unlessHandled(signal, () => {
      cut(new Interrupted(signal));
    });
  }
  unlessHandled('uncaughtException', (reason, origin) => {
    // A rejection comes here only if the program does not listen for `unhandledRejection` either.
    if (origin === 'unhandledRejection') strays.push(reason);
    else cut(reason);
  });
  process.on('beforeExit', () => {
    const { what } = waiting ?? {};
    // `setImmediate` revives the event loop, so `beforeExit` can fire again for the next wait.
    if (what) {
      setImmediate(
        cut,
        new CommandError(`${what} never finished: it waits for a promise that nothing can settle.`),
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

// eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- It is one.
const emitter: EventEmitter = process;

/**
 * Replaces Node's default action for `event`, so it listens only while there is no other listener.
 * This also works with signal-exit, which acts only if it is the sole listener, and then sends the
 * signal again.
 */
function unlessHandled(event: string, act: (...args: unknown[]) => void): void {
  const listener = (...args: unknown[]) => {
    if (emitter.listenerCount(event) === 1) act(...args);
  };
  const update = () => {
    const count = emitter.listenerCount(event);
    if (count === 0) emitter.on(event, listener);
    else if (count > 1) emitter.off(event, listener);
  };
  update();
  // This event comes before the new listener is in place.
  emitter.on('newListener', (name) => {
    if (name === event) queueMicrotask(update);
  });
  emitter.on('removeListener', (name) => {
    if (name === event) update();
  });
}
