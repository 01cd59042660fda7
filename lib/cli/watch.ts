import type { EventEmitter } from 'node:events';
import { CommandError, Interrupted } from './failure.js';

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
    // From a later turn, so that this event can come again for the next wait.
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
 * Takes the place of Node's default action, and so listens only while nobody else does. That also
 * suits signal-exit, which acts only if it is alone, and then sends the signal again.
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
