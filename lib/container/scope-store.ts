import type { ObjectKey } from '../binding/keys.js';
import type { Forwarder } from './forwarder.js';
import type { Instance } from './instance.js';
import { Owner } from './owner.js';
import type { Slot } from './slots.js';

/** Marks a token that an optional need has found unprovided. */
export const ABSENT = Symbol('absent');

/** All that a scope holds. Its container has no reference to it, so dropping it leaves nothing. */
export class ScopeStore extends Owner {
  readonly provided = new Map<ObjectKey | undefined, unknown>();
  instances: Map<Slot, Instance> | undefined = undefined;
  forwarders: Map<unknown, Forwarder> | undefined = undefined;

  constructor(container: Owner) {
    super('scope', container);
  }
}
