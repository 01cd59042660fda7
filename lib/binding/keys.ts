import { isObject } from '../callable/classify.js';
import { nameOf } from '../errors/text.js';
import { declarationOf, type Need, type Recipe } from './recipe.js';
import type { AnyToken } from './types.js';

export const TOKEN = Symbol.for('callwire.token');
export const NEED = Symbol.for('callwire.need');
export const RECIPE = Symbol.for('callwire.recipe');
/** On a token's id, leads back to the token. */
export const ID_OF = Symbol.for('callwire.idOf');

/** A token as the library sees it. */
export interface TokenKey extends Omit<AnyToken, '~resolves'> {
  readonly [TOKEN]: true;
  readonly default: Recipe | undefined;
}

/** A key that has an identity: a token, a declared class or an injected function. */
export type ObjectKey = object;

type Marked =
  | { readonly [TOKEN]?: unknown; readonly [NEED]?: Need; readonly [RECIPE]?: Recipe }
  | null
  | undefined;

// A catch-all proxy answers to any symbol, so a mark must be `true` or an own property.

export function isToken(value: unknown): value is TokenKey {
  return (value as Marked)?.[TOKEN] === true;
}

/** The need behind `optional(key)` or `lazy(() => key)`. */
export function qualifiedNeedOf(value: unknown): Need | undefined {
  return isObject(value) && Object.hasOwn(value, NEED) ? (value as Marked)?.[NEED] : undefined;
}

/** The recipe behind `factory`, `construct` or `fromScope`. */
export function provisionOf(value: unknown): Recipe | undefined {
  return isObject(value) && Object.hasOwn(value, RECIPE) ? (value as Marked)?.[RECIPE] : undefined;
}

/** An object of the user's own entries. An array or a token in its place is a common slip. */
export function isWrittenRecord(value: unknown): value is Record<PropertyKey, unknown> {
  return isObject(value) && !Array.isArray(value) && !isToken(value);
}

export function isObjectKey(value: unknown): value is ObjectKey {
  return isToken(value) || declarationOf(value) !== undefined;
}

export function isKey(value: unknown): value is ObjectKey | string {
  return typeof value === 'string' || isObjectKey(value);
}

export function isValueToken(value: unknown): boolean {
  return isToken(value) && value.kind === 'valueToken';
}

export function isGroup(value: unknown): value is TokenKey {
  return isToken(value) && value.kind === 'group';
}

export function nameOfKey(key: object | string): string {
  return typeof key === 'string' ? key : (declarationOf(key)?.name ?? nameOf(key));
}
