import { formOf, nameOfKey, type ObjectKey } from '../definitions/keys.js';
import { declarationOf, type Need, type Recipe, type Reference } from '../definitions/recipe.js';
import type { Binding } from './binding.js';

/** Stands for whatever provides a key beneath one fake. That changes as other fakes come and go. */
export class Beneath {
  readonly key: ObjectKey;
  readonly name: string;
  /** The fake's recipe, which `fresh` keeps where it makes a new binding. */
  fake: Recipe | undefined = undefined;
  /** For a fake that is put over a substitution: the binding beneath it, which no registry has. */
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
 * Points a fake's needs for its own key at what lies beneath it. A lazy need stays as it is, so
 * that a fake can still recurse.
 */
export function pointedBeneath(
  key: ObjectKey,
  written: Recipe,
  identify: (key: Reference) => Reference,
): Recipe {
  const isOwnKey = (need: Need) => !need.lazy && identify(need.key) === key;
  // A method object or an injected function is otherwise an alias, with its needs one step away.
  const aliased =
    written.kind === 'alias' && formOf(key) === 'callable' ? written.needs[0] : undefined;
  const declared = aliased && !aliased.lazy ? declarationOf(aliased.key) : undefined;
  const recipe = declared?.needs.some(isOwnKey) ? declared : written;
  if (!recipe.needs.some(isOwnKey)) return recipe;

  const beneath = new Beneath(key);
  const needs = recipe.needs.map((need) => (isOwnKey(need) ? { ...need, key: beneath } : need));
  return (beneath.fake = { ...recipe, needs });
}
