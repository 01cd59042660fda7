import { FROM_NEEDS } from '../definitions/recipe.js';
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
  } else if (vertex.needsScope && (recipe?.lifetime ?? FROM_NEEDS) === FROM_NEEDS) {
    vertex.lifetime = 'scoped';
  }
  return vertex.needsScope !== needsScope || vertex.lifetime !== lifetime;
}

export function passesScopeOn({ need, target }: Edge<Vertex>): boolean {
  return target.needsScope && !need.current;
}

function givesTransient({ need, target }: Edge<Vertex>): boolean {
  return target.lifetime === 'transient' && !need.current;
}

/**
 * Whether a vertex is transient because it is made of a transient: as a layer around it, an alias
 * of it or a `valueGroup` that has it. A callable without state is not, since it gets a new
 * instance of the transient at each call.
 */
function followsTransient({ recipe, edges, callable, inner }: Vertex): boolean {
  if (!recipe?.lifetime) return !callable && edges.some(givesTransient);
  return recipe.kind === 'valueGroup'
    ? edges.some(givesTransient)
    : inner?.lifetime === 'transient';
}
