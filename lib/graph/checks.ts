import { isKey } from '../definitions/keys.js';
import { isCallable } from '../callable/classify.js';
import { notCallable } from '../errors/callables.js';
import type { CallwireError } from '../errors/callwire-error.js';
import { captive } from '../errors/wiring.js';
import { passesScopeOn } from './lifetimes.js';
import { pathFrom, pathTo } from './paths.js';
import { isScopedItself, type Vertex } from './vertex.js';

// What a survey asks of one vertex.

/** The scoped needs of what outlives every scope. */
export function captivesOf(vertex: Vertex): CallwireError[] | undefined {
  const isHook = vertex.recipe?.kind === 'hook';
  if (vertex.recipe?.lifetime !== 'singleton' && !isHook) return undefined;
  if (!vertex.edges.some(passesScopeOn)) return undefined;
  return vertex.edges.filter(passesScopeOn).map(({ target }) => {
    const path = [...pathTo(vertex), ...(pathFrom(target, isScopedItself) ?? [])];
    return captive(vertex.name, path, isHook);
  });
}

/** A callable may be an alias of a value. If that value was given, it can be checked now. */
export function uncallableAlias(vertex: Vertex): CallwireError[] | undefined {
  if (vertex.recipe?.kind !== 'alias' || !vertex.callable) return undefined;
  const passed = new Set([vertex]);
  for (const { recipe, edges } of passed) {
    if (recipe?.kind === 'value' && !isCallable(recipe.given)) {
      return [notCallable(recipe.given, pathTo(vertex))];
    }
    const next = recipe?.kind === 'alias' ? edges[0] : undefined;
    if (next && !next.need.lazy && !next.target.callable) passed.add(next.target);
  }
  return undefined;
}

export function isDeferrable({ form }: Vertex): boolean {
  return form === 'callable' || form === 'object';
}

/** Whether a `lazy` would be accepted anywhere on the cycle from `first` down to `last`. */
export function canBeCutByLazy(last: Vertex, first: Vertex): boolean {
  for (let step: Vertex | undefined = last; step && step !== first; step = step.via) {
    if (isDeferrable(step) && isKey(step.id)) return true;
  }
  return isDeferrable(first);
}
