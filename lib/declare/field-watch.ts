import { classesOf } from '../callable/classify.js';
import { warnOnce } from '../callable/host.js';
import { seemsToForwardArguments } from '../callable/source.js';
import type { Constructor } from '../callable/types.js';
import { badField, fieldProblems } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import { FIELD_SET } from './field-set.js';

// Class fields are initialised after the base constructor returns, so a class field can silently
// overwrite an argument. Each function here starts to watch one field when the base constructor
// ends, and returns the check to run on the finished instance.

interface Field {
  readonly Class: object;
  readonly self: object;
  readonly name: PropertyKey;
  readonly role: 'passed' | 'omitted' | 'collaborator';
}

/** Reports a field that lost its value. Returns whether later instances need no check. */
type Check = () => boolean;

/**
 * For a service. It only compares, and only warns, since a constructor may do anything to its
 * instance. It adds nothing to the instance, and runs no getter.
 */
export function compareField({ Class, self, name, role }: Field): Check {
  const initial = dataOf(self, name)?.value;
  return () => {
    const now = dataOf(self, name);
    const isLost = now && !Object.is(now.value, initial);
    if (isLost && (role === 'passed' || now.value === undefined)) {
      const { message } = badField(String(name), fieldProblems.changed, nameOf(Class));
      warnOnce(Class, message, 'CALLWIRE_REPLACED_FIELD');
    }
    // If the value was `undefined`, a class field with no value would not show. Check again later.
    return isLost ? role !== 'omitted' : initial !== undefined;
  };
}

/**
 * For a method object. It makes the field an accessor for the time being. That tells `limit = 10`,
 * which is refused, from `limit = this.limit * 2`, which reads the argument first.
 */
export function interceptField({ Class, self, name, role }: Field): Check {
  const initial = dataOf(self, name)?.value;
  let [value, wasRead, wasAssigned] = [initial, false, false];
  const get = () => {
    wasRead ||= !wasAssigned;
    return value;
  };
  const set = (assigned: unknown) => {
    // Freezing the instance leaves this accessor in place for good.
    if (Object.isFrozen(self)) throw new TypeError(`Cannot assign to read only ${String(name)}`);
    wasAssigned = true;
    value = assigned;
  };
  Object.defineProperty(self, name, { get, set });

  return () => {
    const isRedefined = Object.getOwnPropertyDescriptor(self, name)?.get !== get;
    if (!isRedefined) Reflect.defineProperty(self, name, { value, writable: true });

    const now = dataOf(self, name);
    if (!now || wasRead || !(isRedefined || wasAssigned)) return true;
    const isErased = isRedefined && now.value === undefined;
    if (!Object.is(now.value, initial) && (role === 'passed' || isErased)) {
      const problem = isErased ? fieldProblems.erased : fieldProblems.overwritten;
      const error = badField(String(name), problem, nameOf(Class));
      // A constructor's assignment looks the same as a class field that was compiled to one.
      if (isRedefined || !hasOwnConstructor(Class)) throw error;
      const cure = `If a constructor means this, have it read this.${String(name)} first.`;
      warnOnce(Class, `${error.message}\n  ${cure}`);
    }
    return role === 'collaborator' && !isErased;
  };
}

function hasOwnConstructor(Class: object): boolean {
  const writtenByUser = classesOf(Class).filter(
    (each) => 'prototype' in each && !Object.hasOwn(each, FIELD_SET),
  );
  return writtenByUser.some((each) => !seemsToForwardArguments(each as Constructor));
}

function dataOf(self: object, name: PropertyKey): { value?: unknown } | undefined {
  const descriptor = Object.getOwnPropertyDescriptor(self, name);
  return descriptor && 'value' in descriptor ? descriptor : undefined;
}
