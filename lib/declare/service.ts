import type { Inputs } from '../definitions/recipe.js';
import type { Args, Checks, Members } from './blueprint.js';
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
  function Base(this: Members, ...args: Args): void {
    const Class = (new.target as object | undefined) ?? this.constructor;
    const creation = creating?.Class === Class ? creating : undefined;
    if (creation) creating = undefined;
    const { blueprint } = declaredOf(Class, classKind);
    const meant = blueprint.trim(args);
    blueprint.fill(this, meant, creation?.inputs);
    if (creation?.checks) blueprint.watch(this, meant, creation.checks);
  }
  return withFields(Base, classKind, 'Service()', fields);
}

/**
 * What a container passes to the base constructor. It goes through the variable `creating` and not
 * through the arguments, because a subclass's constructor may change those.
 */
interface Creation {
  readonly Class: object;
  readonly inputs: Inputs;
  readonly checks: Checks | undefined;
}

let creating: Creation | undefined;

const classKind: ClassKind = {
  name: 'service',
  isAsync: () => false,
  link(Class, blueprint, inputs) {
    return (...args) => {
      const outer = creating;
      const checks = blueprint.newChecks();
      creating = { Class, inputs: inputs(), checks };
      try {
        const service = new Class(...args);
        if (checks) for (const check of checks) check();
        return service;
      } finally {
        creating = outer;
      }
    };
  },
};
