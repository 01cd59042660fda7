import { disposersFailed, type Failure } from '../errors/aggregates.js';
import { timedOut } from '../errors/lifecycle.js';
import type { Binding } from '../wiring/binding.js';
import { dependentsFirst } from './closing-order.js';
import type { Instance } from './instance.js';
import { Deadline } from './timeouts.js';

export interface Closing {
  /** The fakes that have just been restored, if that is the reason for closing. */
  readonly withdrawn?: readonly Binding[];
  /** The time limit for each async factory that is still running, and for each disposer. */
  readonly deadline?: Deadline;
  /** What has failed already, to be reported along with the disposers. */
  readonly failures?: Failure[];
  /** Runs as soon as the last instance is closed. */
  readonly afterwards?: () => void;
}

export const DONE = Promise.resolve();

/**
 * Closes instances until `open` is empty, dependents first. If no disposer returns a promise, all
 * have run by the time that this returns.
 */
export function closeAll(open: Set<Instance> | undefined, closing: Closing): Promise<void> {
  if (open?.size || closing.failures?.length) return drain(open ?? new Set(), closing);
  closing.afterwards?.();
  return DONE;
}

async function drain(open: Set<Instance>, closing: Closing): Promise<void> {
  const { withdrawn = [], deadline = new Deadline(undefined), failures = [] } = closing;
  const waitFor = ({ binding: { name }, pending }: Instance) =>
    pending?.waitOrGiveUp(deadline, 'factory', name, failures) ?? [];

  while (open.size > 0) {
    const inFlight = [...open].flatMap(waitFor);
    if (inFlight.length > 0) {
      await Promise.all(inFlight);
      continue;
    }
    for (const instance of dependentsFirst([...open], withdrawn)) {
      const { name } = instance.binding;
      const others = open.size - Number(open.has(instance));
      try {
        const closed = instance.close();
        if (closed) await deadline.race(closed, (ms) => timedOut('disposer', ms, [name]));
      } catch (thrown) {
        failures.push([name, thrown]);
      }
      open.delete(instance);
      // The disposer has built something, which now needs its place in the order.
      if (open.size > others) break;
    }
  }
  closing.afterwards?.();
  if (failures.length > 0) throw disposersFailed(failures);
}
