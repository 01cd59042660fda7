import { formOf, nameOfKey, type ObjectKey } from '../definitions/keys.js';
import {
  aliasedBy,
  declarationOf,
  type Need,
  type Recipe,
  type Reference,
} from '../definitions/recipe.js';
import type { Binding } from './binding.js';

/**
 * Refers to the provider that one fake hides, so that the fake can call it. Which provider that is
 * changes as other fakes are added and restored.
 */
export class Beneath {
  readonly key: ObjectKey;
  readonly name: string;
  /** Identifies the fake by its recipe, because `fresh` replaces bindings but keeps recipes. */
  fake: Recipe | undefined = undefined;
  /**
   * Set when the fake sits on top of a substitution. No registry holds the binding beneath the fake
   * then, so it is stored here.
   */
  readonly fixed: Binding | undefined;

  constructor(key: ObjectKey, fixed?: Binding) {
    this.key = key;
    this.fixed = fixed;
    this.name = nameOfKey(key);
  }
}

export function isBeneath(need: Need | undefined): boolean {
  return need?.lazy === false && need.key instanceof Beneath;
}

/**
 * If a fake needs the key that it replaces, redirects that need to the provider beneath the fake. A
 * lazy need is left alone, so that a fake can still call itself recursively.
 */
export function pointedBeneath(
  key: ObjectKey,
  written: Recipe,
  identify: (key: Reference) => Reference,
): Recipe {
  const isOwnKey = (need: Need) => !need.lazy && identify(need.key) === key;
  // A method object or an injected function arrives as an alias, which hides its needs. Look at its
  // declaration to find them.
  const aliased = formOf(key) === 'callable' ? aliasedBy(written) : undefined;
  const declared = aliased && !aliased.lazy ? declarationOf(aliased.key) : undefined;
  const recipe = declared?.needs.some(isOwnKey) ? declared : written;
  if (!recipe.needs.some(isOwnKey)) return recipe;

  const beneath = new Beneath(key);
  const needs = recipe.needs.map((need) => (isOwnKey(need) ? { ...need, key: beneath } : need));
  return (beneath.fake = { ...recipe, needs });
}
