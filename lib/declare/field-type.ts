import { isConstructor } from '../callable/classify.js';
import { ignore, ignoreRejection, isAsyncFunction, isPromise } from '../callable/promises.js';
import { hasClassSyntax, isNative } from '../callable/source.js';
import type { Fn } from '../callable/types.js';
import type { SchemaIssue } from '../errors/arguments.js';
import { badDefinition, badField, fieldProblems } from '../errors/definitions.js';
import { quote } from '../errors/text.js';
import { omissionOf } from './omission.js';

/** What a type makes of a value: its output, a schema's issues, or what it threw. */
export type Verdict =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] }
  | { readonly thrown: unknown; readonly issues: readonly [] };

/** Checks and converts one argument. */
export interface TypeCheck {
  /** A promise rejects only if the check itself could not be made. */
  readonly judge: (value: unknown) => Verdict | Promise<Verdict>;
  /** Whether it says up front that it is async. Others show it only by returning a promise. */
  readonly isAsync: boolean;
  /** The verdict on an omitted option. It is `undefined` if the type does not allow for that. */
  readonly judgeOmitted: () => Verdict | Promise<Verdict> | undefined;
}

interface Schema {
  readonly '~standard': {
    readonly vendor?: string;
    validate(value: unknown): Verdict | Promise<Verdict>;
  };
  /** valibot sets this. */
  readonly async?: unknown;
}

interface ZodSchema extends Schema {
  readonly _zod?: { run(payload: object, context: object): unknown };
  safeParse(value: unknown): ZodResult;
  safeParseAsync(value: unknown): Promise<ZodResult>;
}

type ZodResult =
  { success: true; data: unknown } | { success: false; error: { issues: SchemaIssue[] } };

export function typeCheckFor(field: string, type: unknown): TypeCheck {
  // An arktype schema is a function too, so the schema comes first.
  if ((type as Partial<Schema> | null | undefined)?.['~standard']) {
    return schemaCheck(type as Schema);
  }
  if (typeof type !== 'function') {
    throw badDefinition(`The type of ${quote(field)}`, 'a Standard Schema or a function', type, [
      field,
    ]);
  }
  if (needsNew(type as Fn)) throw badField(field, fieldProblems.classAsType(type.name));
  const judge = (value: unknown) => {
    const output = (type as Fn)(value);
    return isPromise(output) ? output.then((value) => ({ value }), refusedBy) : { value: output };
  };
  return { judge: catching(judge), isAsync: isAsyncFunction(type), judgeOmitted: () => undefined };
}

/** Without `new`, `Date` gives the time as text and `Array` a blank list. Most others throw. */
function needsNew(type: Fn): boolean {
  if (!isNative(type)) return hasClassSyntax(type);
  return type.name === 'Array' || (isConstructor(type) && !/RegExp|Error$/.test(type.name));
}

function schemaCheck(schema: Schema): TypeCheck {
  const judge = judgeFor(schema);
  // A lazy schema may name one that is declared later, so this waits for the first omission.
  let judgeOmitted: TypeCheck['judgeOmitted'] | undefined;
  return {
    judge,
    isAsync: schema.async === true,
    judgeOmitted: () => (judgeOmitted ??= omittedJudgeFor(schema, judge))(),
  };
}

function judgeFor(schema: Schema): TypeCheck['judge'] {
  const standard = schema['~standard'];
  const isZod = standard.vendor === 'zod' && 'safeParse' in schema;
  return catching(isZod ? zodJudge(schema as ZodSchema) : (value) => standard.validate(value));
}

function omittedJudgeFor(whole: Schema, judgeWhole: TypeCheck['judge']): TypeCheck['judgeOmitted'] {
  const omission = omissionOf(whole);
  if (!omission?.schema) return () => omission && { value: undefined };
  const judge = omission.schema === whole ? judgeWhole : judgeFor(omission.schema as Schema);
  // An optional schema that is piped into `String` gives the text "undefined", which is no value.
  const check = (verdict: Verdict): Verdict =>
    !omission.hasDefault && !verdict.issues && verdict.value === 'undefined'
      ? { issues: [] }
      : verdict;
  return catching(() => {
    const verdict = judge(undefined);
    return isPromise(verdict) ? verdict.then(check) : check(verdict);
  }) as TypeCheck['judgeOmitted'];
}

/** zod's standard `validate` answers a throw with a promise, as if the schema were async. */
function zodJudge(schema: ZodSchema): TypeCheck['judge'] {
  const verdictOf = (result: ZodResult): Verdict =>
    result.success ? { value: result.data } : { issues: result.error.issues };
  let isAsync = false;
  return (value) => {
    try {
      if (!isAsync) return verdictOf(schema.safeParse(value));
    } catch (thrown) {
      if (!String((thrown as Partial<Error> | null)?.message).includes('synchronous parse')) {
        throw thrown;
      }
      isAsync = true;
    }
    return schema.safeParseAsync(value).then(verdictOf, (thrown: unknown) => {
      if (throwsAtOnce(schema, value)) return refusedBy(thrown);
      throw thrown;
    });
  };
}

/** Tells a transform that throws from a check that fails while it waits, for a database say. */
function throwsAtOnce(schema: ZodSchema, value: unknown): boolean {
  try {
    Promise.resolve(schema._zod?.run({ value, issues: [] }, { async: true })).catch(ignore);
    return false;
  } catch {
    return true;
  }
}

function refusedBy(thrown: unknown): Verdict {
  return { thrown, issues: [] };
}

function catching(judge: TypeCheck['judge']): TypeCheck['judge'] {
  return (value) => {
    try {
      const verdict = judge(value);
      ignoreRejection(verdict);
      return verdict;
    } catch (thrown) {
      return refusedBy(thrown);
    }
  };
}
