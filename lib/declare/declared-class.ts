import { DECLARATION, type Declaration, type Inputs } from '../definitions/recipe.js';
import type { Constructor, Fn } from '../callable/types.js';
import { Blueprint } from './blueprint.js';
import { isRequired } from './filling.js';
import { readFieldSet, FIELD_SET, type FieldSet } from './field-set.js';

/** Computed once for each concrete class, at its first use. Its name isn't known any earlier. */
export interface Declared {
  readonly blueprint: Blueprint;
  readonly declaration: Declaration;
}

/** The behaviour that differs between method objects and services. */
export interface ClassKind {
  readonly name: 'methodObject' | 'service';
  isAsync(Class: Constructor): boolean;
  /** The function that a container hands out for the class. */
  link(Class: Constructor, blueprint: Blueprint, inputs: () => Inputs): Fn;
}

const declaredClasses = new WeakMap<object, Declared>();

export function declaredOf(Class: object, classKind: ClassKind): Declared {
  let declared = declaredClasses.get(Class);
  if (!declared) declaredClasses.set(Class, (declared = declare(Class as Constructor, classKind)));
  return declared;
}

function declare(Class: Constructor, classKind: ClassKind): Declared {
  const blueprint = new Blueprint(Class, fieldSetOf(Class), classKind.name === 'methodObject');
  const { params, options, collaborators } = blueprint.fieldSet;
  const declaration: Declaration = {
    kind: classKind.name,
    name: blueprint.name,
    needs: collaborators,
    params: params.map(({ name }) => name),
    get isAsync() {
      return classKind.isAsync(Class);
    },
    get options() {
      return options.map((option) => ({ name: option.name, required: isRequired(option) }));
    },
    link: (inputs) => classKind.link(Class, blueprint, inputs),
  };
  return { blueprint, declaration };
}

function fieldSetOf(Class: object): FieldSet {
  return (Class as { [FIELD_SET]: FieldSet })[FIELD_SET];
}

/**
 * Gives a new base class its fields, its `extend`, and the declaration that containers read. The
 * base class is written as a function, because a subclass compiled to ES5 calls it without `new`.
 */
export function withFields<C extends object>(
  Base: C,
  classKind: ClassKind,
  fnName: string,
  fields: unknown,
): C {
  return Object.defineProperties(Base, {
    name: { value: '' },
    prototype: { writable: false },
    [FIELD_SET]: { value: readFieldSet(fnName, fields) },
    [DECLARATION]: {
      get(this: object) {
        return declaredOf(this, classKind).declaration;
      },
    },
    extend: { value: extend, writable: true, configurable: true },
  });
}

function extend(this: Constructor, fields: unknown): object {
  const construct = (args: unknown[], Class: object): unknown =>
    Reflect.construct(this, args, Class as Constructor);
  function Extended(this: object, ...args: unknown[]): unknown {
    // An ES5 subclass calls it without `new`.
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition
    return construct(args, new.target ?? this.constructor);
  }
  Object.setPrototypeOf(Extended, this);
  Object.setPrototypeOf(Extended.prototype, this.prototype as object);
  return Object.defineProperties(Extended, {
    name: { value: this.name },
    prototype: { writable: false },
    [FIELD_SET]: { value: readFieldSet('extend()', fields, fieldSetOf(this)) },
  });
}
