import type { Inputs } from '../binding/recipe.js';
import type { Args } from './blueprint.js';
import { declaredOf, withFields, type ClassKind } from './declared-class.js';
import type { CheckedFields, Fields, ServiceClass } from './types.js';

/**
 * A base class for a long-lived object with these fields. Build one with
 * `new X(...params, options?)`, or with `container.create(X, ...params, options?)`.
 *
 * @example
 * class Package extends Service({ destination: option<string>(), notifier: Notifier }) {
 *   announce() {
 *     this.notifier(this.destination);
 *   }
 * }
 */
export function Service<F extends Fields>(fields: F & CheckedFields<F>): ServiceClass<F>;
export function Service(fields: unknown): unknown {
  class Base {
    [field: string | symbol]: unknown;

    constructor(...args: Args) {
      const inputs = current?.Class === new.target ? current.inputs : undefined;
      if (inputs) current = undefined;
      const { blueprint } = declaredOf(new.target, classKind);
      blueprint.fill(this, blueprint.trim(args), inputs);
    }
  }
  return withFields(Base, classKind, 'Service()', fields);
}

/** A container's collaborators, on their way around any constructor that a subclass adds. */
let current: { readonly Class: object; readonly inputs: Inputs } | undefined;

const classKind: ClassKind = {
  name: 'service',
  link(Class, blueprint, inputs) {
    return (...args) => {
      const outer = current;
      current = { Class, inputs: inputs() };
      try {
        return new Class(...args);
      } catch (thrown) {
        throw blueprint.explain(thrown);
      } finally {
        current = outer;
      }
    };
  },
};
