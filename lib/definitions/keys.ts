import { isConstructor, isObject } from '../callable/classify.js';
import type { Constructor } from '../callable/types.js';
import { nameOf } from '../errors/text.js';
import { declarationOf, type Need, type Recipe } from './recipe.js';
import type { AnyToken } from './types.js';

export const TOKEN = Symbol.for('callwire.token');
export const NEED = Symbol.for('callwire.need');
export const RECIPE = Symbol.for('callwire.recipe');
/** On a token's id, leads back to the token. */
export const ID_OF = Symbol.for('callwire.idOf');

/** On a recorder, a `partial` or a `stub`, leads to what it was made of. */
export const FORWARDS_TO = Symbol.for('callwire.forwardsTo');

/** A token as the library sees it. */
export interface TokenKey extends Omit<AnyToken, '~resolves'> {
  readonly [TOKEN]: true;
  readonly default: Recipe | undefined;
}

/** A key that has an identity: a token, a class or an injected function. */
export type ObjectKey = object;

/**
 * What a key promises its consumers: a forwarding function, a stand-in for an object, the very
 * instance, or the very value.
 */
export type Form = 'callable' | 'object' | 'instance' | 'value';

const FORMS: Record<TokenKey['kind'], Form> = {
  token: 'callable',
  group: 'callable',
  objectToken: 'object',
  valueToken: 'value',
  valueGroup: 'value',
};

/** A fake such as `partial` has no recipe until it is told which key it stands for. */
export type RecipeSource = Recipe | ((fakedKey: ObjectKey | undefined) => Recipe);

type Marked =
  | { readonly [TOKEN]?: unknown; readonly [NEED]?: Need; readonly [RECIPE]?: RecipeSource }
  | null
  | undefined;

// A catch-all proxy answers to any symbol, so a mark must be `true` or an own property.

export function isToken(value: unknown): value is TokenKey {
  try {
    return (value as Marked)?.[TOKEN] === true;
  } catch {
    // A strict proxy throws for whatever it does not have.
    return false;
  }
}

/** The need behind `optional(key)` or `lazy(() => key)`. */
export function qualifiedNeedOf(value: unknown): Need | undefined {
  return isObject(value) && Object.hasOwn(value, NEED) ? (value as Marked)?.[NEED] : undefined;
}

/** Whether `value` comes from `factory`, `construct`, `fromScope`, `partial` or `stub`. */
export function isProvision(value: unknown): value is { readonly [RECIPE]: RecipeSource } {
  return isObject(value) && Object.hasOwn(value, RECIPE);
}

export function provisionOf(value: unknown, fakedKey?: ObjectKey): Recipe | undefined {
  if (!isProvision(value)) return undefined;
  const source = value[RECIPE];
  return typeof source === 'function' ? source(fakedKey) : source;
}

/** An object of the user's own entries. An array or a token in its place is a common slip. */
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

/** What sort of key it is, in the words of a graph or a message. */
export function kindOfKey(key: unknown): TokenKey['kind'] | 'declared' | 'class' | null {
  if (isToken(key)) return key.kind;
  return declarationOf(key) ? 'declared' : isConstructor(key) ? 'class' : null;
}

/** A `group` or a `valueGroup`. */
export function isGroup(value: unknown): value is TokenKey {
  return isToken(value) && (value.kind === 'group' || value.kind === 'valueGroup');
}

/** A `method(key, name)`. Several features may each make it known to the container. */
export function isMethodOfKey(value: unknown): boolean {
  return declarationOf(value)?.kind === 'method';
}

export function nameOfKey(key: object | string): string {
  return typeof key === 'string' ? key : (declarationOf(key)?.name ?? nameOf(key));
}

/** What inversify knows a token or a class key by. */
export function inversifyIdOf(key: ObjectKey): unknown {
  return isToken(key) ? key.id : key;
}
