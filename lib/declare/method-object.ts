import type { Inputs } from '../binding/recipe.js';
import type { Constructor, Fn } from '../callable/types.js';
import { constructedMethodObject, detachedCall, noCallMethod } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import type { Args, Blueprint } from './blueprint.js';
import { declaredOf, withFields, type Flavour } from './declared-class.js';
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
  class Base {
    [field: string]: unknown;

    constructor() {
      const call = current;
      if (call?.Class !== new.target) throw constructedMethodObject(nameOf(new.target));
      current = undefined;
      call.blueprint.fill(this, call.args, call.inputs);
    }

    static call(this: unknown, ...args: Args): unknown {
      if (typeof this !== 'function') throw detachedCall();
      return run(this as Constructor, declaredOf(this, flavour).blueprint, args, undefined);
    }
  }
  return withFields(Base, flavour, 'MethodObject()', fields);
}

const flavour: Flavour = {
  kind: 'methodObject',
  link(Class, blueprint, inputs) {
    return (...args) => run(Class, blueprint, args, inputs());
  },
};

interface Call {
  readonly Class: object;
  readonly blueprint: Blueprint;
  readonly args: Args;
  readonly inputs: Inputs | undefined;
}

/** The call whose instance is being built. It goes around any constructor that a subclass adds. */
let current: Call | undefined;

function run(Class: Constructor, blueprint: Blueprint, given: Args, inputs: Inputs | undefined) {
  const args = blueprint.trim(given);
  const outer = current;
  current = { Class, blueprint, args, inputs };
  let instance: { call?: Fn };
  try {
    instance = new Class();
  } finally {
    current = outer;
  }
  if (typeof instance.call !== 'function') throw noCallMethod(blueprint.name);
  const restAt = blueprint.schema.params.length + 1;
  return args.length > restAt ? instance.call(...args.slice(restAt)) : instance.call();
}
