import { classesOf } from '../callable/classify.js';
import { warnOnce } from '../callable/host.js';
import { seemsToForwardArguments } from '../callable/source.js';
import type { Constructor } from '../callable/types.js';
import { badField, fieldProblems } from '../errors/definitions.js';
import { nameOf } from '../errors/text.js';
import { FIELD_SET } from './field-set.js';

// Class fields are initialised after the base constructor returns, so a class field can silently
// overwrite an argument. To detect that, each declared field becomes an accessor while the instance
// is being constructed.

/** What happened to one property while the subclass's constructor ran. */
interface Watched {
  readonly name: PropertyKey;
  readonly role: 'passed' | 'omitted' | 'collaborator';
  readonly initial: unknown;
  readonly get: () => unknown;
  value: unknown;
  /** Whether the initial value was read, which `limit = this.limit * 2` does. */
  wasRead: boolean;
  wasAssigned: boolean;
}

/** Watches the fields of one instance, from the end of the base constructor until `finish`. */
export class FieldWatch {
  readonly #Class: object;
  /** The fields that no build has shown to be safe yet. The watches of one class share this set. */
  readonly #unproven: Set<PropertyKey>;
  readonly #watched: Watched[] = [];
  #self: Record<PropertyKey, unknown> = {};

  constructor(Class: object, unproven: Set<PropertyKey>) {
    this.#Class = Class;
    this.#unproven = unproven;
  }

  start(self: Record<PropertyKey, unknown>, roleOf: (name: PropertyKey) => Watched['role']): void {
    this.#self = self;
    for (const name of this.#unproven) {
      // The value went to a setter that the class defines, so there is no property to watch.
      if (!Object.hasOwn(self, name)) this.#unproven.delete(name);
      else this.#watched.push(watch(self, name, roleOf(name)));
    }
  }

  /** Makes the fields plain properties again, and reports any that a class field overwrote. */
  finish(): void {
    const self = this.#self;
    for (const field of this.#watched) {
      const { name, role, initial, get, wasRead, wasAssigned } = field;
      const isRedefined = Object.getOwnPropertyDescriptor(self, name)?.get !== get;
      if (!isRedefined) Reflect.defineProperty(self, name, { value: field.value, writable: true });

      const value: unknown = Object.getOwnPropertyDescriptor(self, name)?.value;
      const isErased = isRedefined && value === undefined && isData(self, name);
      const isReplaced = (isRedefined || wasAssigned) && !wasRead;
      if (!isReplaced || (role === 'collaborator' && !isErased)) this.#unproven.delete(name);
      else if (!Object.is(value, initial) && (role === 'passed' || isErased)) {
        this.#report(String(name), isErased, isRedefined);
      }
    }
  }

  #report(name: string, isErased: boolean, isRedefined: boolean): void {
    const problem = isErased ? fieldProblems.erased : fieldProblems.overwritten;
    const error = badField(name, problem, nameOf(this.#Class));
    // A constructor may assign the field on purpose. That looks the same as a class field compiled
    // to an assignment, so if the class has its own constructor, only warn.
    if (isRedefined || !hasOwnConstructor(this.#Class)) throw error;
    warnOnce(
      this.#Class,
      `${error.message}\n  If a constructor means this, have it read this.${name} first.`,
    );
  }
}

function watch(self: object, name: PropertyKey, role: Watched['role']): Watched {
  const value: unknown = Reflect.get(self, name);
  const get = () => {
    field.wasRead ||= !field.wasAssigned;
    return field.value;
  };
  const set = (assigned: unknown) => {
    // A constructor that freezes its instance leaves this accessor in place for good.
    if (Object.isFrozen(self)) throw new TypeError(`Cannot assign to read only ${String(name)}`);
    field.wasAssigned = true;
    field.value = assigned;
  };
  const field: Watched = {
    name,
    role,
    initial: value,
    get,
    value,
    wasRead: false,
    wasAssigned: false,
  };
  Object.defineProperty(self, name, { get, set });
  return field;
}

function isData(self: object, name: PropertyKey): boolean {
  return Object.getOwnPropertyDescriptor(self, name)?.writable !== undefined;
}

function hasOwnConstructor(Class: object): boolean {
  const writtenByUser = classesOf(Class).filter(
    (each) => 'prototype' in each && !Object.hasOwn(each, FIELD_SET),
  );
  return writtenByUser.some((each) => !seemsToForwardArguments(each as Constructor));
}
