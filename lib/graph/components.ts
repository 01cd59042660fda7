interface Visit<T> {
  readonly item: T;
  readonly rest: Iterator<T>;
  /** Its place in the stack of items that have no rank yet. */
  readonly place: number;
  /** The lowest `place` that is reachable from this item: Tarjan's low-link. */
  earliest: number;
}

/**
 * Ranks every item reachable from `roots`. An item ranks higher than the items that it reaches,
 * except that the items of a cycle share a rank. This is Tarjan's algorithm for strongly connected
 * components, with an explicit stack instead of recursion.
 */
export function rankByReach<T>(roots: Iterable<T>, next: (item: T) => T[]): Map<T, number> {
  const ranks = new Map<T, number>();
  const unranked: T[] = [];
  const places = new Map<T, number>();
  const visits: Visit<T>[] = [];

  function enter(item: T): void {
    const place = unranked.push(item) - 1;
    places.set(item, place);
    visits.push({ item, rest: next(item).values(), place, earliest: place });
  }

  for (const root of roots) {
    if (!ranks.has(root)) enter(root);
    for (let visit = visits.at(-1); visit; visit = visits.at(-1)) {
      const step = visit.rest.next();
      if (!step.done) {
        if (ranks.has(step.value)) continue;
        const place = places.get(step.value);
        if (place === undefined) enter(step.value);
        else visit.earliest = Math.min(visit.earliest, place);
        continue;
      }
      visits.pop();
      const caller = visits.at(-1);
      if (caller) caller.earliest = Math.min(caller.earliest, visit.earliest);
      if (visit.earliest < visit.place) continue;
      const rank = ranks.size;
      for (const item of unranked.splice(visit.place)) ranks.set(item, rank);
    }
  }
  return ranks;
}
