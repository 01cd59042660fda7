import { isLayer } from '../definitions/layers.js';
import type { Recipe } from '../definitions/recipe.js';

/** Whether a provider passes its calls on to its first need: it is an alias or a layer. */
export function passesOn(kind: Recipe['kind'] | null | undefined): boolean {
  return kind === 'alias' || isLayer(kind);
}

/**
 * Follows aliases from `start`, and returns each step, `start` included. `next` returns a step's
 * target, or a falsy value at the end. The wiring may be invalid, so this stops at a cycle.
 */
export function followAliases<Step>(
  start: Step,
  next: (step: Step) => Step | false | undefined,
): Step[] {
  const passed = new Set([start]);
  for (const step of passed) {
    const following = next(step);
    if (following) passed.add(following);
  }
  return [...passed];
}
