import { deferred } from '../callable/promises.js';
import type { Failure } from '../errors/aggregates.js';
import { closeAll, DONE } from './closing.js';
import type { Hooks } from './hooks.js';
import type { Owner } from './owner.js';
import { Deadline, type Timeout } from './timeouts.js';

/**
 * The first call starts an owner's shutdown, and later calls wait for that same one. The shortest
 * `timeout` of all callers applies to whatever is still to be done. There are three stages:
 *
 * - While the stop functions run, it is still `open`, and everything works.
 * - While it is `closing`, it refuses new requests, but the functions it gave out still work.
 * - Once it is `closed`, those functions throw too.
 */
export function shutDown(
  owner: Owner,
  timeout: Timeout,
  hooks?: Hooks,
  afterwards?: () => void,
): Promise<void> {
  if (owner.shutdown || owner.state === 'closed') {
    owner.shutdown?.deadline.shorten(timeout);
    return owner.shutdown?.done ?? DONE;
  }
  const finish = () => {
    owner.moveTo('closed');
    afterwards?.();
  };
  if (!hooks && !owner.open?.size && owner.callsOnStack === 0) {
    return closeAll(undefined, { afterwards: finish });
  }

  const deadline = new Deadline(timeout);
  const close = (failures: Failure[] = []) => {
    owner.moveTo('closing');
    return closeAll(owner.open, { deadline, failures, afterwards: finish });
  };
  // The first stop function or disposer runs at once, and may call `dispose()` again.
  const shutdown = (owner.shutdown = { deadline, done: DONE });
  if (hooks) {
    const { promise, resolve } = deferred<undefined>();
    shutdown.done = promise;
    resolve(hooks.stop(deadline).then(close) as Promise<undefined>);
  } else if (owner.callsOnStack > 0) {
    // A factory or a disposer has called `dispose()`. Let it return before closing anything, so
    // that the shutdown can wait for its result.
    owner.moveTo('closing');
    shutdown.done = DONE.then(() => close());
  } else {
    shutdown.done = close();
  }
  return shutdown.done;
}
