// The problems that a survey looks for at one vertex.
import { isCallable } from '../callable/classify.js';
import { isKey } from '../definitions/keys.js';
import { notCallable } from '../errors/callables.js';
import type { CallwireError } from '../errors/callwire-error.js';
import { captive } from '../errors/wiring.js';
import { followAliases } from './aliases.js';
import { passesScopeOn } from './lifetimes.js';
import { pathFrom, pathTo } from './paths.js';
import { isScopedItself, type Vertex, type Visit } from './vertex.js';

/** A `CAPTIVE` for each scoped need of a singleton or a hook. */
export function captivesOf(visit: Visit<Vertex>): CallwireError[] | undefined {
  const { recipe, edges, name } = visit.vertex;
  const isHook = recipe?.kind === 'hook';
  if (recipe?.lifetime !== 'singleton' && !isHook) return undefined;
  if (!edges.some(passesScopeOn)) return undefined;
  return edges.filter(passesScopeOn).map(({ target }) => {
    const path = [...pathTo(visit), ...(pathFrom(target, isScopedItself) ?? [])];
    return captive(name, path, isHook);
  });
}

/**
 * A callable token may be an alias of a value token. If the value was supplied directly, and not by
 * a factory, this can check that it is callable without building anything.
 */
export function uncallableAlias(visit: Visit<Vertex>): CallwireError[] | undefined {
  const { vertex } = visit;
  if (!vertex.callable || !vertex.alias) return undefined;
  const aliases = followAliases(
    vertex,
    ({ alias }) => alias && !alias.need.lazy && !alias.target.callable && alias.target,
  );
  const { recipe } = aliases.at(-1) as Vertex;
  return recipe?.kind === 'value' && !isCallable(recipe.given)
    ? [notCallable(recipe.given, pathTo(visit))]
    : undefined;
}

export function isDeferrable({ form }: Vertex): boolean {
  return form === 'callable' || form === 'object';
}

/** Whether a `lazy` would be accepted anywhere on the cycle from `first` down to `last`. */
export function canBeCutByLazy(last: Visit<Vertex>, first: Vertex): boolean {
  for (
    let step: Visit<Vertex> | undefined = last;
    step && step.vertex !== first;
    step = step.from
  ) {
    if (isDeferrable(step.vertex) && isKey(step.vertex.id)) return true;
  }
  return isDeferrable(first);
}
