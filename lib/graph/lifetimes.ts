import type { Edge, Vertex } from './vertex.js';

/**
 * What has no state takes its lifetime from its needs. A singleton cannot: it is captive. Returns
 * whether the vertex changed.
 */
export function inheritLifetime(vertex: Vertex): boolean {
  const { recipe, edges, needsScope, lifetime } = vertex;
  if (recipe?.lifetime === 'singleton') return false;
  vertex.needsScope ||= edges.some(passesScopeOn);
  if (followsTransient(vertex)) {
    vertex.lifetime = 'transient';
  } else if (vertex.needsScope && (recipe?.lifetime ?? 'derived') === 'derived') {
    vertex.lifetime = 'scoped';
  }
  return vertex.needsScope !== needsScope || vertex.lifetime !== lifetime;
}

export function passesScopeOn({ need, target }: Edge<Vertex>): boolean {
  return target.needsScope && !need.current;
}

export function givesTransient({ need, target }: Edge<Vertex>): boolean {
  return target.lifetime === 'transient' && !need.current;
}

/** A callable takes a transient anew for each call. An alias or a decorator of one is one itself. */
function followsTransient({ recipe, edges, callable }: Vertex): boolean {
  if (recipe?.kind === 'valueGroup') return edges.some(givesTransient);
  const passesOn = recipe?.lifetime === 'derived' || (recipe?.kind === 'alias' && !callable);
  return passesOn && edges[0] !== undefined && givesTransient(edges[0]);
}
