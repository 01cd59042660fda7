import {
  formOf,
  isDerivation,
  isToken,
  nameOfKey,
  type Derivation,
  type Form,
  type ObjectKey,
} from '../definitions/keys.js';
import { declarationOf, needOf, type Inputs, type Recipe } from '../definitions/recipe.js';
import { Picker } from '../stand-ins/picker.js';
import { NO_FAKES, type Fake } from './fake.js';

export type Origin = 'default' | 'registered' | 'overridden';

/** What a binding provides. A part, such as a group's member or a middleware, has no key. */
export interface BindingTarget {
  readonly key: ObjectKey | undefined;
  readonly name: string;
  readonly form: Form;
}

export function targetFor(key: ObjectKey): BindingTarget {
  return { key, name: nameOfKey(key), form: formOf(key) };
}

/** A recipe, as one container was given it. Instances are kept by binding, not by key. */
export class Binding implements BindingTarget {
  readonly key: ObjectKey | undefined;
  readonly name: string;
  readonly form: Form;
  readonly recipe: Recipe;
  readonly origin: Origin;
  /** The level of its container: 0 for the first, 1 for a copy of that, and so on. */
  readonly level: number;
  /** The override or the substitution that this binding belongs to, if any. */
  readonly fakes: readonly Fake[];
  /** The binding that `include` or `fresh` made this one from, directly or not. Or else itself. */
  first: Binding = this;

  constructor(
    { key, name, form }: BindingTarget,
    recipe: Recipe,
    origin: Origin,
    level = 0,
    fake?: Fake,
  ) {
    this.key = key;
    this.name = name;
    this.form = form;
    this.recipe = recipe;
    this.origin = origin;
    this.level = level;
    this.fakes = fake ? [fake] : NO_FAKES;
  }
}

const defaults = new WeakMap<ObjectKey, Binding>();

/**
 * The binding that needs no registration: of a token's default, a declared class or function, or a
 * `derived`. Every container gets the same one.
 */
export function defaultBinding(key: ObjectKey): Binding | undefined {
  let binding = defaults.get(key);
  if (binding) return binding;
  const recipe = isToken(key) ? key.default : declarationOf(key);
  if (recipe) binding = new Binding(targetFor(key), recipe, 'default');
  else if (isDerivation(key)) binding = derivedBinding(key);
  if (binding) defaults.set(key, binding);
  return binding;
}

function derivedBinding({ name, source, pick }: Derivation): Binding {
  const picker = new Picker(name, pick);
  const link = (inputs: () => Inputs) => picker.standInOver(inputs()[0] as object);
  const recipe: Recipe = { kind: 'derived', needs: [needOf('', source)], link };
  return new Binding({ key: undefined, name, form: 'value' }, recipe, 'default');
}
