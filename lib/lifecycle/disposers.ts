import type { BuildRecipe, Inputs } from '../binding/recipe.js';
import type { Fn } from '../callable/types.js';
import { ASYNC_DISPOSE, DISPOSE } from './symbols.js';

export type Disposer = () => unknown;

/** The objects that some instance will close, so that two keys for one object close it once. */
const owned = new WeakSet();

/** How to close what a recipe has made, unless it needs no closing or is somebody else's. */
export function disposerOf(
  made: unknown,
  recipe: BuildRecipe,
  inputs: Inputs,
): Disposer | undefined {
  const { dispose } = recipe;
  if (dispose) return own(made, () => dispose(made as never));
  const disposable = made as Record<symbol, unknown> | null | undefined;
  const close = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE];
  if (typeof close !== 'function' || inputs.includes(made) || owned.has(Object(made) as object)) {
    return undefined;
  }
  return own(made, () => (close as Fn).call(made));
}

function own(made: unknown, disposer: Disposer): Disposer {
  const object = Object(made) as object;
  owned.add(object);
  return () => {
    owned.delete(object);
    return disposer();
  };
}
