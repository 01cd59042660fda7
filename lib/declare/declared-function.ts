import { DECLARATION, type Declaration } from '../definitions/recipe.js';
import type { Fn } from '../callable/types.js';
import { Defaults } from '../container/defaults.js';

/** A function that is also a key. A container links it anew, and a direct call has the defaults. */
export function declaredFunction(recipe: Omit<Declaration, 'params' | 'options'>): Fn {
  const declaration: Declaration = { params: [], options: [], ...recipe };
  let defaults: Defaults | undefined;
  const direct = recipe.link(() => (defaults ??= new Defaults(recipe.name, recipe.needs)).all());
  return Object.defineProperty(direct as Fn, DECLARATION, { value: declaration });
}
