import type { BuildRecipe, Inputs } from '../binding/recipe.js';
import { closeMethodOf, isGivenOrOwned, markGiven, owned } from '../binding/ownership.js';
import { lineageOf } from '../callable/classify.js';
import { leadOf } from '../callable/lead.js';

import { ASYNC_DISPOSE, DISPOSE } from '../callable/symbols.js';

export type Disposer = () => unknown;

/** How to close what a recipe has made, unless it needs no closing or is somebody else's. */
export function disposerOf(
  made: unknown,
  recipe: BuildRecipe,
  inputs: Inputs,
): Disposer | undefined {
  const { dispose } = recipe;
  if (dispose === false) {
    markGiven(made);
    return undefined;
  }
  if (dispose) return own(made, () => dispose(made as never));
  const close = closeMethodOf(made);
  if (!close || inputs.includes(made) || isGivenOrOwned(made) || leadOf(made) || leadOf(close)) {
    return undefined;
  }
  if (recipe.kind === 'decorator' && !hasCloseMethodOfItsOwn(made, inputs[0])) return undefined;
  return own(made, () => close.call(made));
}

/** A proxy, a spread or an heir of `inner` has only the method of `inner`, which must run once. */
function hasCloseMethodOfItsOwn(outer: unknown, inner: unknown): boolean {
  const writtenIn = (value: unknown): unknown[] =>
    [...lineageOf(value)].flatMap((link) =>
      [ASYNC_DISPOSE, DISPOSE].map(
        (name): unknown => Object.getOwnPropertyDescriptor(link, name)?.value,
      ),
    );
  const inherited = [...writtenIn(inner), closeMethodOf(inner)];
  return writtenIn(outer).some((method) => method && !inherited.includes(method));
}

function own(made: unknown, disposer: Disposer): Disposer {
  const object = Object(made) as object;
  owned.add(object);
  return () => {
    owned.delete(object);
    return disposer();
  };
}
