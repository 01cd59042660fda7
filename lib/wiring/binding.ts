import { isForeign } from '../binding/foreign.js';
import { isToken, isValueToken, nameOfKey, type ObjectKey } from '../binding/keys.js';
import { callableRecipe, valueRecipe } from '../binding/providers.js';
import { declarationOf, type Recipe } from '../binding/recipe.js';
import { NO_FAKES, type Fake } from './fake.js';

export type Origin = 'default' | 'registered' | 'overridden';

/** A recipe, as one container was given it. Instances are kept by binding, not by key. */
export class Binding {
  /** The key that it provides. A group's member and a middleware have only a name. */
  readonly key: ObjectKey | undefined;
  readonly name: string;
  readonly callable: boolean;
  readonly recipe: Recipe;
  readonly origin: Origin;
  /** Whose it is: 0 for the first container, 1 for a copy of that, and so on. */
  readonly level: number;
  /** The override that it belongs to, if any. */
  readonly fakes: readonly Fake[];

  constructor(subject: ObjectKey | string, recipe: Recipe, origin: Origin, level = 0, fake?: Fake) {
    this.key = typeof subject === 'string' ? undefined : subject;
    this.name = nameOfKey(subject);
    this.callable = !isValueToken(subject) && !isForeign(subject);
    this.recipe = recipe;
    this.origin = origin;
    this.level = level;
    this.fakes = fake ? [fake] : NO_FAKES;
  }
}

/** Reads a provider as its key asks: as a value or as a callable. */
export function recipeFor(key: ObjectKey, provider: unknown): Recipe {
  return isValueToken(key) ? valueRecipe(provider) : callableRecipe(provider, nameOfKey(key));
}

const defaults = new WeakMap<ObjectKey, Binding>();

/** What a key provides by itself: a token's default, or a declared class's own function. */
export function defaultBinding(key: ObjectKey): Binding | undefined {
  const recipe = isToken(key) ? key.default : declarationOf(key);
  if (!recipe) return undefined;
  let binding = defaults.get(key);
  if (!binding) defaults.set(key, (binding = new Binding(key, recipe, 'default')));
  return binding;
}
