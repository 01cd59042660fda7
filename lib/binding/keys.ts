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

interface Marks {
  readonly [TOKEN]?: true;
  readonly [NEED]?: Need;
  readonly [RECIPE]?: Recipe;
}

/** Reads own properties only, so that a catch-all proxy is not taken for one of ours. */
function markOf<K extends keyof Marks>(value: unknown, mark: K): Marks[K] | undefined {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, mark)
    ? (value as Marks)[mark]
    : undefined;
}

export function isToken(value: unknown): value is TokenKey {
  return markOf(value, TOKEN) === true;
}

/** The need behind `optional(key)` or `lazy(() => key)`. */
export function qualifiedNeedOf(value: unknown): Need | undefined {
  return markOf(value, NEED);
}

/** The recipe behind `factory`, `construct` or `fromScope`. */
export function provisionOf(value: unknown): Recipe | undefined {
  return markOf(value, RECIPE);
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
