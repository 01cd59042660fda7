import { describe, nameOf } from '../errors/text.js';
import type { Injection } from '../inversify/annotations.js';
import { ID_OF, isToken, type TokenKey } from './keys.js';
import { declarationOf, type Reference } from './recipe.js';

const FOREIGN = Symbol.for('callwire.foreign');

/**
 * Marks the placeholder that a class gets for a need that inversify provides. The placeholder holds
 * the bridge, so the class can fetch all such needs in one request.
 */
export const ASK_INVERSIFY = Symbol.for('callwire.askInversify');

/** A request that only an inversify container can answer. */
export interface ForeignRequest {
  readonly [FOREIGN]: true;
  readonly name: string;
  readonly id: unknown;
  /** True for a bare `@inject(id)`: no name, no tag and no `@multiInject`. */
  readonly plain: boolean;
  readonly injection: Injection;
}

export function isForeign(reference: Reference): reference is ForeignRequest {
  return (reference as Partial<ForeignRequest>)[FOREIGN] === true;
}

/** The key that an annotation's id stands for, or else a request for inversify. */
export function referenceFor(injection: Injection): Reference {
  const id = injection.id();
  const plain = !injection.multiple && injection.name === undefined && !injection.tag;
  const request: ForeignRequest = { [FOREIGN]: true, name: nameOfId(id), id, plain, injection };
  // inversify itself needs `@inject(token.id)`, but `@inject(token)` is unambiguous, so accept it.
  if (isToken(id) && plain) return id;
  if (typeof id !== 'function' || !plain) return request;
  return (id as { [ID_OF]?: TokenKey })[ID_OF] ?? (declarationOf(id) ? id : request);
}

function nameOfId(id: unknown): string {
  if (typeof id === 'string') return id;
  return typeof id === 'function' ? nameOf(id) : describe(id);
}
