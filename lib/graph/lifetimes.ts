import type { Edge, Vertex } from './vertex.js';

/**
 * Updates a vertex from its needs, and returns whether it changed. A stateless vertex, such as an
 * alias, takes its lifetime from its needs. A declared singleton never changes: if it has a scoped
 * need, that is reported as `CAPTIVE`.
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

/**
 * Whether a vertex is transient because of its needs. An alias or decorator of a transient is
 * transient too, and so is a `valueGroup` that contains a transient. A callable is not: it gets a
 * new instance of the transient at each call.
 */
function followsTransient({ recipe, edges, callable }: Vertex): boolean {
  if (recipe?.kind === 'valueGroup') return edges.some(givesTransient);
  const passesOn = recipe?.lifetime === 'derived' || (recipe?.kind === 'alias' && !callable);
  return passesOn && edges[0] !== undefined && givesTransient(edges[0]);
}
