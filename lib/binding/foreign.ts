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

/** A request that only an inversify container can answer. */
export class ForeignRequest {
  readonly name: string;
  readonly id: unknown;
  readonly multiple: boolean;
  readonly injection: Injection;

  constructor(id: unknown, injection: Injection) {
    this.name = nameOfId(id);
    this.id = id;
    this.multiple = injection.kind === MULTIPLE;
    this.injection = injection;
  }

  /** Whether it asks for just one binding, by id alone. */
  get plain(): boolean {
    return !this.multiple && this.injection.name === undefined && this.injection.tags.size === 0;
  }
}

/** The key that a decorator's id stands for, or else a request for inversify. */
export function referenceFor(id: unknown, injection: Injection): Reference {
  const request = new ForeignRequest(id, injection);
  if (typeof id !== 'function' || !request.plain) return request;
  return (id as { [ID_OF]?: TokenKey })[ID_OF] ?? (declarationOf(id) ? id : request);
}

function nameOfId(id: unknown): string {
  if (typeof id === 'string') return id;
  return typeof id === 'function' ? nameOf(id) : describe(id);
}
