import type { Vertex } from './vertex.js';

/** The names from a root of the survey down to `vertex`. */
export function pathTo(vertex: Vertex): string[] {
  const path = [];
  for (let step: Vertex | undefined = vertex; step; step = step.via) path.push(step.name);
  return path.reverse();
}

/** The names on a shortest way from `start` down to a goal, or `undefined` if there is none. */
export function pathFrom(start: Vertex, isGoal: (vertex: Vertex) => boolean): string[] | undefined {
  const cameFrom = new Map<Vertex, Vertex | undefined>([[start, undefined]]);
  for (const vertex of cameFrom.keys()) {
    if (isGoal(vertex)) {
      const path = [];
      for (let step: Vertex | undefined = vertex; step; step = cameFrom.get(step)) {
        path.push(step.name);
      }
      return path.reverse();
    }
    for (const { target } of vertex.edges) if (!cameFrom.has(target)) cameFrom.set(target, vertex);
  }
  return undefined;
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
