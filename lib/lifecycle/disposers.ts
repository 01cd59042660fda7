import { innerAmong } from '../definitions/layers.js';
import { closeMethodOf, claim, claimForUser } from '../definitions/ownership.js';
import type { BuildRecipe, Inputs } from '../definitions/recipe.js';
import { leadOf } from '../callable/lead.js';
import type { Fn } from '../callable/types.js';
import { peek } from '../errors/peek.js';
import { isBeneath } from '../wiring/beneath.js';
import type { Disposer, Instance } from './instance.js';
import { ScopeStore } from './scope-store.js';
import { isViewOf } from './views.js';

/**
 * The function that closes `made`. Returns `undefined` if `made` needs no closing, or if it belongs
 * to another owner.
 */
export function disposerOf(
  made: unknown,
  instance: Instance,
  inputs: Inputs,
): Disposer | undefined {
  // Most things need no closing. This part is kept short, so that V8 inlines it.
  const { dispose } = instance.binding.recipe as BuildRecipe;
  if (dispose) return writtenDisposer(made, dispose);
  const close = closeMethodOf(made);
  return close && claimedDisposer(made, close, instance, inputs);
}

/** If another key returns the same object, that key must not close it: `dispose` will. */
function writtenDisposer(made: unknown, dispose: (instance: never) => unknown): Disposer {
  const release = claimForUser(made);
  return () => {
    release?.();
    return dispose(made as never);
  };
}

function claimedDisposer(
  made: unknown,
  close: Fn,
  instance: Instance,
  inputs: Inputs,
): Disposer | undefined {
  if (leadOf(made) || leadOf(close)) return undefined;
  const recipe = instance.binding.recipe as BuildRecipe;
  const scope = instance.owner instanceof ScopeStore ? instance.owner : undefined;
  if (recipe.dispose === false) {
    scope?.borrow(made);
    return scope ? undefined : claimForUser(made);
  }

  const isInput = inputs.some(
    (input, index) =>
      input === made || peek(() => isViewOf(made as object, input, isWrapped(recipe, index))),
  );
  if (isInput || scope?.hasBorrowed(made)) return undefined;
  const release = claim(made as object, rankOf(instance));
  return release && (() => release() && close.call(made));
}

/** Whether an input is what a layer, or a fake that needs its own key, goes around. */
function isWrapped(recipe: BuildRecipe, index: number): boolean {
  const need = recipe.needs[index];
  return need === innerAmong(recipe, recipe.needs) || isBeneath(need);
}

/**
 * Ranks an owner by how long it lives: the lower the rank, the longer. An original outlives its
 * copies, a container outlives its overrides, and all of these outlive their scopes.
 */
function rankOf({ owner, fakes }: Instance): number {
  return owner.kind === 'scope' ? Infinity : owner.registry.level * 2 + Math.min(fakes.length, 1);
}
