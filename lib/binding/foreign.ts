import { describe, nameOf } from '../errors/text.js';
import { ID_OF, type TokenKey } from './keys.js';
import { declarationOf, type Reference } from './recipe.js';

/** One `@inject` or `@multiInject`, with its modifiers, as inversify records it. */
export interface Injection {
  /** 0 is `@multiInject`, 1 is `@inject`, 2 is `@unmanaged`. */
  readonly kind: number;
  readonly value: unknown;
  readonly optional: boolean;
  readonly chained?: boolean;
  readonly name: string | number | symbol | undefined;
  readonly tags: ReadonlyMap<string | number | symbol, unknown>;
}

const MULTIPLE = 0;
const FOREIGN = Symbol.for('callwire.foreign');

/** A request that only an inversify container can answer. */
export interface ForeignRequest {
  readonly [FOREIGN]: true;
  readonly name: string;
  readonly id: unknown;
  readonly multiple: boolean;
  /** Whether it asks for just one binding, by id alone. */
  readonly plain: boolean;
  readonly injection: Injection;
}

export function isForeign(reference: Reference): reference is ForeignRequest {
  return (reference as Partial<ForeignRequest>)[FOREIGN] === true;
}

/** The key that a decorator's id stands for, or else a request for inversify. */
export function referenceFor(id: unknown, injection: Injection): Reference {
  const multiple = injection.kind === MULTIPLE;
  const plain = !multiple && injection.name === undefined && injection.tags.size === 0;
  const request: ForeignRequest = {
    [FOREIGN]: true,
    name: nameOfId(id),
    id,
    multiple,
    plain,
    injection,
  };
  if (typeof id !== 'function' || !plain) return request;
  return (id as { [ID_OF]?: TokenKey })[ID_OF] ?? (declarationOf(id) ? id : request);
}

function nameOfId(id: unknown): string {
  if (typeof id === 'string') return id;
  return typeof id === 'function' ? nameOf(id) : describe(id);
}
