// A *layer* goes around a key: it is middleware, a decorator, a `partial` or a spy. Its *inner* is
// what the key would be without it. Only this file knows the order of a layer's needs.
import { isFromArrayMethod, keepingArrayMethod } from '../callable/array-methods.js';
import { behind } from '../callable/lead.js';
import type { Fn } from '../callable/types.js';
import {
  FROM_NEEDS,
  type BuildRecipe,
  type Inputs,
  type LinkRecipe,
  type Need,
  type Recipe,
} from './recipe.js';

export function isLayer(kind: Recipe['kind'] | null | undefined): boolean {
  return kind === 'middleware' || kind === 'decorator' || kind === 'partial';
}

/** Picks a layer's inner from its needs, edges or inputs. Any other recipe has none. */
export function innerAmong<T>(recipe: Recipe | undefined, needs: readonly T[]): T | undefined {
  return isLayer(recipe?.kind) ? needs[0] : undefined;
}

/** Whether a recipe is a spy or an empty `partial`, whose result behaves just like its inner. */
export function onlyWatches(recipe: Recipe | undefined): recipe is BuildRecipe {
  return recipe?.kind === 'partial' && recipe.onlyWatches === true;
}

/**
 * Whether a layer gave back its inner. It has then worked by side effect, such as patching, and
 * made nothing: there is nothing to await, and it must not run on that object again.
 */
export function returnedInner(recipe: Recipe, made: unknown, firstInput: unknown): boolean {
  return isLayer(recipe.kind) && made === firstInput;
}

/** The recipe of a callable with middleware around it. The first middleware is outermost. */
export function middlewareRecipe(inner: Need, middleware: readonly Need[]): LinkRecipe {
  const link = (inputs: () => Inputs): Fn => {
    return (...args) => {
      const [innermost, ...others] = inputs() as [Fn, ...Fn[]];
      return others.reduceRight(around, innermost)(...args);
    };
  };
  return { kind: 'middleware', needs: [inner, ...middleware], link };
}

function around(next: Fn, middleware: Fn): Fn {
  return (...args) =>
    middleware(isFromArrayMethod(args) ? keepingArrayMethod(next, args) : next, ...args);
}

/**
 * The recipe of an object or a value with one decorator around it.
 *
 * @param decoratedReal The real object with the same decorator applied. It is given only if `inner`
 * is a `partial` or a spy. If the decorator returned the real object, it must not run on the fake.
 */
export function decoratorRecipe(
  inner: Need,
  decorator: Need,
  decoratedReal: Need | undefined,
  lends?: true,
): BuildRecipe {
  const build = (value: unknown, decorate: unknown, real: unknown) =>
    real !== undefined && behind(real) === behind(value) ? value : (decorate as Fn)(value);
  return {
    kind: 'decorator',
    needs: decoratedReal ? [inner, decorator, decoratedReal] : [inner, decorator],
    lifetime: FROM_NEEDS,
    async: 'maybe',
    build,
    dispose: lends ? false : undefined,
  };
}

/** Picks the decorator itself from the needs of a decorated object. */
export function decoratorAmong<T>(recipe: Recipe | undefined, needs: readonly T[]): T | undefined {
  return recipe?.kind === 'decorator' ? needs[1] : undefined;
}

/** Leaves out `decoratedReal`, which for a transient would be a second, unrelated object. */
export function neededByTransient<T>(recipe: Recipe, needs: T[]): T[] {
  return recipe.kind === 'decorator' ? needs.slice(0, 2) : needs;
}
