import type { Inputs } from '../binding/recipe.js';
import type { Constructor, Fn } from '../callable/types.js';
import { constructedMethodObject, detachedCall, noCallMethod } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import type { Args, Blueprint } from './blueprint.js';
import { declaredOf, withFields, type ClassKind } from './declared-class.js';
import type { CheckedFields, Fields, MethodObjectClass } from './types.js';

/**
 * A base class for one operation. `X.call(...params, options?, ...rest)` builds an instance with
 * these fields and returns its `call(...rest)`.
 *
 * @example
 * class Deliver extends MethodObject({ pkg: param<Parcel>(), handler: Handler }) {
 *   call() {
 *     return this.handler(this.pkg);
 *   }
 * }
 */
export function MethodObject<F extends Fields>(fields: F & CheckedFields<F>): MethodObjectClass<F>;
export function MethodObject(fields: unknown): unknown {
  // Nearly always one class extends this base, so remembering it saves a lookup for each call.
  let latest: { Class: unknown; blueprint: Blueprint } | undefined;

  class Base {
    [field: string]: unknown;

    constructor(permit?: unknown, blueprint?: Blueprint, args: Args = [], inputs?: Inputs) {
      if (permit !== PERMIT || !blueprint) throw constructedMethodObject(nameOf(new.target));
      blueprint.fill(this, args, inputs);
    }

    static call(this: unknown, ...args: Args): unknown {
      if (typeof this !== 'function') throw detachedCall();
      if (latest?.Class !== this) {
        latest = { Class: this, blueprint: declaredOf(this, classKind).blueprint };
      }
      return run(this as Constructor, latest.blueprint, args, undefined);
    }
  }
  return withFields(Base, classKind, 'MethodObject()', fields);
}

const classKind: ClassKind = {
  name: 'methodObject',
  link(Class, blueprint, inputs) {
    return (...args) => run(Class, blueprint, args, inputs());
  },
};

/** Only this module has it, so only a call can build an instance. */
const PERMIT = Symbol('permit');

function run(Class: Constructor, blueprint: Blueprint, given: Args, inputs: Inputs | undefined) {
  const args = blueprint.trim(given);
  const instance: { call?: Fn } = new Class(PERMIT, blueprint, args, inputs);
  const { call } = instance;
  if (typeof call !== 'function') throw noCallMethod(blueprint.name);
  const restAt = blueprint.schema.params.length + 1;
  return args.length > restAt ? call.call(instance, ...args.slice(restAt)) : call.call(instance);
}
