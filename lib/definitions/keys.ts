import { isConstructor, isObject } from '../callable/classify.js';
import type { Constructor } from '../callable/types.js';
import { nameOf } from '../errors/text.js';
import { declarationOf, type Need, type Recipe } from './recipe.js';
import type { AnyToken } from './types.js';

export const TOKEN = Symbol.for('callwire.token');
export const NEED = Symbol.for('callwire.need');
export const RECIPE = Symbol.for('callwire.recipe');
export const DERIVATION = Symbol.for('callwire.derivation');
/** The property of a token's `id` that holds the token. */
export const ID_OF = Symbol.for('callwire.idOf');

/** The property of a recorder, a `partial` or a `stub` that holds the value it was made from. */
export const FORWARDS_TO = Symbol.for('callwire.forwardsTo');

/** A token as the library sees it. */
export interface TokenKey extends Omit<AnyToken, '~resolves'> {
  readonly [TOKEN]: true;
  readonly default: Recipe | undefined;
}

/** What `derived` returns. It can be needed, but is no key: nothing can register or fake it. */
export interface Derivation {
  readonly [DERIVATION]: true;
  readonly name: string;
  readonly source: TokenKey | Derivation;
  readonly pick: (object: object) => unknown;
}

/** Any key but a string: a token, a class or an injected function. */
export type ObjectKey = object;

/**
 * What the consumers of a key receive: a forwarding function (`callable`), a stand-in (`object`),
 * the instance itself (`instance`) or the value itself (`value`).
 */
export type Form = 'callable' | 'object' | 'instance' | 'value';

const FORMS: Record<TokenKey['kind'], Form> = {
  token: 'callable',
  group: 'callable',
  objectToken: 'object',
  valueToken: 'value',
  valueGroup: 'value',
};

/** A recipe, or a function that makes one: `partial` and `stub` must first be told their key. */
export type RecipeOrMaker = Recipe | ((fakedKey: ObjectKey | undefined) => Recipe);

type Marked =
  | { readonly [TOKEN]?: unknown; readonly [NEED]?: Need; readonly [RECIPE]?: RecipeOrMaker }
  | null
  | undefined;

// Some proxies return a value for any property, even a symbol. So these checks accept a marker only
// if it is exactly `true` or an own property.

export function hasMarker(value: object, marker: symbol): boolean {
  try {
    return Object.hasOwn(value, marker);
  } catch {
    return false;
  }
}

export function isToken(value: unknown): value is TokenKey {
  try {
    return (value as Marked)?.[TOKEN] === true;
  } catch {
    // Some proxies throw when an unknown property is read.
    return false;
  }
}

export function isDerivation(value: unknown): value is Derivation {
  return isObject(value) && hasMarker(value, DERIVATION);
}

/** The need behind `optional`, `lazy`, `current` or `derived`. */
export function qualifiedNeedOf(value: unknown): Need | undefined {
  return isObject(value) && hasMarker(value, NEED) ? (value as Marked)?.[NEED] : undefined;
}

/** Whether `value` comes from `factory`, `construct`, `fromScope`, `partial` or `stub`. */
export function isProvision(value: unknown): value is { readonly [RECIPE]: RecipeOrMaker } {
  return isObject(value) && hasMarker(value, RECIPE);
}

export function provisionOf(value: unknown, fakedKey?: ObjectKey): Recipe | undefined {
  if (!isProvision(value)) return undefined;
  const recipe = value[RECIPE];
  return typeof recipe === 'function' ? recipe(fakedKey) : recipe;
}

/**
 * Whether `value` can be a record such as `{ db: Db }`. Arrays and tokens are excluded, because
 * passing one in place of a record is a common mistake.
 */
export function isWrittenRecord(value: unknown): value is Record<PropertyKey, unknown> {
  return isObject(value) && !Array.isArray(value) && !isToken(value);
}

export function isObjectKey(value: unknown): value is ObjectKey {
  return isToken(value) || declarationOf(value) !== undefined || isConstructor(value);
}

/** A plain class. Method objects and services are keys of their own kind. */
export function isClassKey(value: unknown): value is Constructor {
  return typeof value === 'function' && !declarationOf(value) && isConstructor(value);
}

export function isKey(value: unknown): value is ObjectKey | string {
  return typeof value === 'string' || isObjectKey(value);
}

export function formOf(key: ObjectKey): Form {
  if (isToken(key)) return FORMS[key.kind];
  return declarationOf(key) ? 'callable' : 'instance';
}

/** The kind of key, as graphs and error messages name it. */
export function kindOfKey(key: unknown): TokenKey['kind'] | 'declared' | 'class' | null {
  if (isToken(key)) return key.kind;
  return declarationOf(key) ? 'declared' : isConstructor(key) ? 'class' : null;
}

/** A `group` or a `valueGroup`. */
export function isGroup(value: unknown): value is TokenKey {
  return isToken(value) && (value.kind === 'group' || value.kind === 'valueGroup');
}

/** Whether `value` is a `method(key, name)`. Several features may each register the same one. */
export function isMethodOfKey(value: unknown): boolean {
  return declarationOf(value)?.kind === 'method';
}

export function nameOfKey(key: object | string): string {
  return typeof key === 'string' ? key : (declarationOf(key)?.name ?? nameOf(key));
}

/** The inversify service identifier of a token or a class key. */
export function inversifyIdOf(key: ObjectKey): unknown {
  return isToken(key) ? key.id : key;
}
