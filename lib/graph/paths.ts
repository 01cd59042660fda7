import type { Vertex, Visit } from './vertex.js';

/** The names from a root of the survey down to the vertex of `visit`. */
export function pathTo(visit: Visit<Vertex> | undefined): string[] {
  const path = [];
  for (let step = visit; step; step = step.from) path.push(step.vertex.name);
  return path.reverse();
}

/** The names on a shortest way from `start` down to a goal, or `undefined` if there is none. */
export function pathFrom<V extends Vertex>(
  start: V,
  isGoal: (vertex: V) => boolean,
): string[] | undefined {
  const cameFrom = new Map<V, V | undefined>([[start, undefined]]);
  for (const vertex of cameFrom.keys()) {
    if (isGoal(vertex)) return traceBack(vertex, cameFrom);
    for (const { target } of vertex.edges) if (!cameFrom.has(target)) cameFrom.set(target, vertex);
  }
  return undefined;
}

function traceBack<V extends Vertex>(end: V, cameFrom: ReadonlyMap<V, V | undefined>): string[] {
  const path = [];
  for (let step: V | undefined = end; step; step = cameFrom.get(step)) path.push(step.name);
  return path.reverse();
}

/** The names below `start` on its longest chain. */
export function longestChainBelow(start: Vertex): string[] {
  const path = [];
  const visited = new Set([start]);
  for (let vertex: Vertex | undefined = start; ;) {
    const candidates: Vertex[] = vertex.edges
      .filter(({ need, target }) => !need.lazy && !visited.has(target))
      .map(({ target }) => target);
    vertex = candidates.sort((a, b) => b.height - a.height)[0];
    if (!vertex) return path;
    visited.add(vertex);
    path.push(vertex.name);
  }
}
