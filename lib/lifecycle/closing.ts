import { disposersFailed, type Failure } from '../errors/aggregates.js';
import type { Binding } from '../wiring/binding.js';
import { dependentsFirst } from './closing-order.js';
import type { Instance } from './instance.js';

export interface Closing {
  /** The fakes whose restoring is the reason. */
  readonly withdrawn?: readonly Binding[];
  /** Runs as soon as the last instance is closed. */
  readonly afterwards?: () => void;
}

const DONE = Promise.resolve();

/**
 * Closes instances until `open` is empty, dependents first. Disposers that return no promise have
 * all run by the time that this returns.
 */
export function closeAll(open: Set<Instance> | undefined, closing: Closing): Promise<void> {
  if (open?.size) return drain(open, closing);
  closing.afterwards?.();
  return DONE;
}

async function drain(open: Set<Instance>, { withdrawn = [], afterwards }: Closing): Promise<void> {
  const failures: Failure[] = [];
  while (open.size > 0) {
    const inFlight = [...open].flatMap(({ pending }) => pending ?? []);
    if (inFlight.length > 0) {
      await Promise.allSettled(inFlight);
      continue;
    }
    for (const instance of dependentsFirst([...open], withdrawn)) {
      const others = open.size - Number(open.has(instance));
      try {
        const closing = instance.close();
        if (closing) await closing;
      } catch (thrown) {
        failures.push([instance.binding.name, thrown]);
      }
      open.delete(instance);
      // The disposer called something that had to be built, which now needs its place in the order.
      if (open.size > others) break;
    }
  }
  afterwards?.();
  if (failures.length > 0) throw disposersFailed(failures);
}
