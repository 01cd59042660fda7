import type { Capture, OnlyFor, Tip } from '../callable/messages.js';
import type { FieldType, InputOf, IsRequiredBy, Option, OutputOf, Param } from './types.js';

export const FIELD = Symbol.for('callwire.field');

/** What `param` and `option` record. It is validated later, when a class gives the field a name. */
export interface FieldSpec {
  readonly role: 'param' | 'option';
  readonly type: { readonly given: unknown } | undefined;
  readonly position?: unknown;
  readonly optional?: true;
  readonly default?: { readonly given: unknown };
}

type TypeAdvice = 'Pass a schema. For a default, use .default(() => value)';

/**
 * Declares a positional, mandatory argument. A second one is `param<U>().at(1)`, and so on.
 *
 * @param type A Standard Schema or a coercing function. Callers pass its input type, and the field
 * has its output type.
 */
export function param<S extends FieldType>(
  type: S | Tip<TypeAdvice>,
): Param<InputOf<S>, OutputOf<S>, 0>;
export function param<T = unknown, S = never>(
  type?: FieldType<T> | Tip<TypeAdvice> | Capture<S>,
  ..._: OnlyFor<S, FieldType | undefined>
): Param<T, T, 0>;
export function param(...type: unknown[]): unknown {
  return new Field({ role: 'param', type: given(type) });
}

/**
 * Declares a named argument. It is mandatory, unless `.optional()` or `.default(...)` follows, or
 * its schema is optional or has a default.
 *
 * @param type A Standard Schema or a coercing function. Callers pass its input type, and the field
 * has its output type.
 */
export function option<S extends FieldType>(
  type: S | Tip<TypeAdvice>,
): Option<InputOf<S>, OutputOf<S>, IsRequiredBy<S>>;
export function option<T = unknown, S = never>(
  type?: FieldType<T> | Tip<TypeAdvice> | Capture<S>,
  ..._: OnlyFor<S, FieldType | undefined>
): Option<T, T, true>;
export function option(...type: unknown[]): unknown {
  return new Field({ role: 'option', type: given(type) });
}

/** Distinguishes `param()` from `param(undefined)`, which an import cycle can cause. */
function given(args: unknown[]): FieldSpec['type'] {
  return args.length > 0 ? { given: args[0] } : undefined;
}

/** Fields are immutable: each method returns a new field, so a field can be shared and refined. */
class Field {
  readonly [FIELD]: FieldSpec;

  constructor(spec: FieldSpec) {
    this[FIELD] = spec;
  }

  at(position: unknown): Field {
    return new Field({ ...this[FIELD], position: position ?? NaN });
  }

  optional(): Field {
    return new Field({ ...this[FIELD], optional: true });
  }

  default(compute: unknown): Field {
    return new Field({ ...this[FIELD], default: { given: compute } });
  }
}
