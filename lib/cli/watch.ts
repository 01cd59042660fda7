import type { EventEmitter } from 'node:events';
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
    unlessHandled(signal, () => {
      cut(new Interrupted(signal));
    });
  }
  unlessHandled('unhandledRejection', (reason) => {
    // Without this listener, Node would have passed the rejection to the program's own handler.
    if (process.listenerCount('uncaughtException') <= 1) strays.push(reason);
    else emitter.emit('uncaughtException', reason, 'unhandledRejection');
  });
  unlessHandled('uncaughtException', cut);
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

const emitter: EventEmitter = process;

/**
 * Acts as Node's own default does: only if the program has no listener of its own. This listener
 * runs first, so it still counts a `once` listener, which is removed as it runs.
 */
function unlessHandled(event: string, act: (reason: unknown) => void): void {
  emitter.prependListener(event, function listener(reason: unknown) {
    if (emitter.listenerCount(event) === 1) {
      act(reason);
      return;
    }
    // Some listeners, such as signal-exit's, also act only when they are alone. So step aside.
    emitter.off(event, listener);
    process.nextTick(() => emitter.prependListener(event, listener));
  });
}
