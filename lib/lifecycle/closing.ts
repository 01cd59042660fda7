import { disposersFailed, type Failure } from '../errors/aggregates.js';
import { rankByReach } from '../graph/components.js';
import type { Instance } from './instance.js';
import type { Plan } from '../planning/plan.js';

const DONE = Promise.resolve();

/**
 * Closes instances until `open` is empty, dependents first. Disposers that return no promise have
 * all run by the time that this returns.
 */
export function closeAll(open: Set<Instance> | undefined, afterwards?: () => void): Promise<void> {
  if (open?.size) return drain(open, afterwards);
  afterwards?.();
  return DONE;
}

async function drain(open: Set<Instance>, afterwards?: () => void): Promise<void> {
  const failures: Failure[] = [];
  while (open.size > 0) {
    const inFlight = [...open].flatMap(({ pending }) => pending ?? []);
    if (inFlight.length > 0) {
      await Promise.allSettled(inFlight);
      continue;
    }
    for (const instance of dependentsFirst([...open])) {
      const others = open.size - Number(open.has(instance));
      try {
        const closing = instance.close();
        if (closing) await closing;
      } catch (thrown) {
        failures.push([instance.plan.name, thrown]);
      }
      open.delete(instance);
      // The disposer called something that had to be built, which now needs its place in the order.
      if (open.size > others) break;
    }
  }
  afterwards?.();
  if (failures.length > 0) throw disposersFailed(failures);
}

/**
 * The reverse of the order of building is not enough: a lazy need, a late member of a group and a
 * fake are all built after those that call them. It settles only the ties, and the lazy cycles.
 */
function dependentsFirst(instances: Instance[]): Instance[] {
  if (instances.length === 1) return instances;
  instances.sort((a, b) => a.finishedAt - b.finishedAt);

  const bySlot = new Map(instances.map(({ plan }) => [plan.slot, plan]));
  const asBuilt = (plan: Plan): Plan => bySlot.get(plan.slot) ?? plan;
  const scopedOnly = instances.every(({ plan }) => plan.needsScope);
  const ranks = rankByReach(bySlot.values(), ({ edges }) =>
    edges
      .flatMap(({ target }) => [
        target,
        (target.forwarded && target.planner.latest(target)) || target,
      ])
      .filter((target) => target.needsScope || !scopedOnly)
      .map(asBuilt),
  );
  const rankOf = ({ plan }: Instance): number => ranks.get(asBuilt(plan)) ?? 0;
  return instances.sort((a, b) => rankOf(b) - rankOf(a) || b.finishedAt - a.finishedAt);
}
