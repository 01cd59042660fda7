import type { Recipe } from '../definitions/recipe.js';

/** Whether a provider only passes calls on to its first need, with or without something around them. */
export function passesOn(kind: Recipe['kind'] | null | undefined): boolean {
  return kind === 'alias' || kind === 'middleware' || kind === 'decorator';
}

/**
 * Follows aliases from `start`, and returns each step, `start` included. The wiring may be broken,
 * so it stops at a cycle. `next` gives the step that one passes on to, if there is one.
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
