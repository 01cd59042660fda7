import { isWrittenRecord } from '../definitions/keys.js';
import { asNeed } from '../definitions/needs.js';
import type { Need } from '../definitions/recipe.js';
import { entriesOf } from '../definitions/records.js';
import { isObject } from '../callable/classify.js';
import { A_KEY, badDefinition, badField, fieldProblems } from '../errors/definitions.js';
import { quote } from '../errors/text.js';
import { typeCheckFor, type TypeCheck } from './field-type.js';
import { FIELD, type FieldSpec } from './fields.js';

export interface ParamField {
  readonly name: string;
  readonly type: TypeCheck | undefined;
}

export interface OptionField extends ParamField {
  readonly required: boolean;
  readonly compute: ((self: object) => unknown) | undefined;
}

/** The fields of a class, checked and sorted by role. */
export interface FieldSet {
  /** The record as it was written, for `extend`. */
  readonly fields: Readonly<Record<string | symbol, unknown>>;
  /** In the order of their positions. */
  readonly params: readonly ParamField[];
  readonly options: readonly OptionField[];
  readonly collaborators: readonly Need[];
  /**
   * Whether `extend` has replaced a field. If so, a default may read a later field, so the defaults
   * can't simply be computed in order.
   */
  readonly isReordered: boolean;
}

/** Where the classes that `MethodObject`, `Service` and `extend` make keep their fields. */
export const FIELD_SET = Symbol('field set');

const RESERVED = ['call', 'constructor', '__proto__'];

/** Reads a record of fields, and throws for any mistake that can be found at declaration time. */
export function readFieldSet(fnName: string, written: unknown, parent?: FieldSet): FieldSet {
  if (!isWrittenRecord(written) || FIELD in written) {
    throw badDefinition(`The argument of ${fnName}`, 'a record of fields', written);
  }
  const inherited = parent?.fields ?? {};
  const fields = { ...inherited, ...written };
  const positions = new Map<number, ParamField>();
  const options: OptionField[] = [];
  const collaborators: Need[] = [];

  for (const [name, field] of entriesOf(fields)) {
    if (typeof name === 'string' && RESERVED.includes(name)) {
      throw badField(name, fieldProblems.shadows);
    }
    const spec = isObject(field) && FIELD in field ? (field[FIELD] as FieldSpec) : undefined;
    if (!spec) collaborators.push(readCollaborator(name, field));
    else if (typeof name === 'symbol') throw badField(String(name), fieldProblems.underSymbol);
    else if (spec.role === 'option') options.push(readOption(name, spec));
    else placeParam(name, spec, positions);
  }
  const isReordered =
    parent?.isReordered || Object.keys(written).some((name) => Object.hasOwn(inherited, name));
  return { fields, params: inOrder(positions), options, collaborators, isReordered };
}

function readCollaborator(property: string | symbol, field: unknown): Need {
  const need = asNeed(property, field);
  if (need) return need;
  const name = String(property);
  throw badDefinition(`The field ${quote(name)}`, `param(), option() or ${A_KEY}`, field, [name]);
}

function readOption(name: string, spec: FieldSpec): OptionField {
  if (spec.position !== undefined) throw badField(name, fieldProblems.optionPosition);
  const compute = spec.default?.given;
  if (spec.default && typeof compute !== 'function') {
    const expected = 'a function, such as .default(() => value)';
    throw badDefinition(`The default of ${quote(name)}`, expected, compute, [name]);
  }
  return {
    name,
    type: spec.type && typeCheckFor(name, spec.type.given),
    required: !spec.optional && !spec.default,
    compute: compute as OptionField['compute'],
  };
}

function placeParam(name: string, spec: FieldSpec, positions: Map<number, ParamField>): void {
  if (spec.default) throw badField(name, fieldProblems.paramDefault);
  if (spec.optional) throw badField(name, fieldProblems.paramOptional);
  const { position = 0 } = spec;
  if (typeof position !== 'number' || !Number.isInteger(position) || position < 0) {
    throw badDefinition(`The position of ${quote(name)}`, '0, 1, 2 and so on', position, [name]);
  }
  const rival = positions.get(position);
  if (rival) throw badField(name, fieldProblems.clash(rival.name, position));
  positions.set(position, { name, type: spec.type && typeCheckFor(name, spec.type.given) });
}

function inOrder(positions: Map<number, ParamField>): ParamField[] {
  return [...positions]
    .sort(([a], [b]) => a - b)
    .map(([position, field], index) => {
      if (position !== index) throw badField(field.name, fieldProblems.gap(index));
      return field;
    });
}
