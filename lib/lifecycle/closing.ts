import { disposersFailed, type Failure } from '../errors/aggregates.js';
import { timedOut } from '../errors/lifecycle.js';
import type { Binding } from '../wiring/binding.js';
import { dependentsFirst } from './closing-order.js';
import type { Instance } from './instance.js';
import { inTime, type Timeout } from './timeouts.js';

export interface Closing {
  /** The fakes whose restoring is the reason. */
  readonly withdrawn?: readonly Binding[];
  /** For each build in flight, and each disposer. */
  readonly timeout?: Timeout;
  /** What has failed already, to be reported along with the disposers. */
  readonly failures?: Failure[] | undefined;
  /** Runs as soon as the last instance is closed. */
  readonly afterwards?: () => void;
}

const DONE = Promise.resolve();

/**
 * Closes instances until `open` is empty, dependents first. Disposers that return no promise have
 * all run by the time that this returns.
 */
export function closeAll(open: Set<Instance> | undefined, closing: Closing): Promise<void> {
  if (open?.size || closing.failures?.length) return drain(open ?? new Set(), closing);
  closing.afterwards?.();
  return DONE;
}

async function drain(open: Set<Instance>, closing: Closing): Promise<void> {
  const { withdrawn = [], timeout, failures = [] } = closing;
  const waitFor = (instance: Instance) => {
    const { name } = instance.binding;
    const overrun = (ms: number) => {
      const error = timedOut('factory', ms, [name]);
      failures.push([name, error]);
      return instance.abandon(error);
    };
    return instance.pending ? [inTime(instance.pending, timeout, overrun)] : [];
  };

  while (open.size > 0) {
    const inFlight = [...open].flatMap(waitFor);
    if (inFlight.length > 0) {
      await Promise.allSettled(inFlight);
      continue;
    }
    for (const instance of dependentsFirst([...open], withdrawn)) {
      const { name } = instance.binding;
      const others = open.size - Number(open.has(instance));
      try {
        const closed = instance.close();
        if (closed) await inTime(closed, timeout, (ms) => timedOut('disposer', ms, [name]));
      } catch (thrown) {
        failures.push([name, thrown]);
      }
      open.delete(instance);
      // Something had to be built meanwhile, which now needs its place in the order.
      if (open.size > others) break;
    }
  }
  closing.afterwards?.();
  if (failures.length > 0) throw disposersFailed(failures);
}
