import { isConstructor } from '../callable/classify.js';
import { ignore, ignoreRejection, isAsyncFunction, isPromise } from '../callable/promises.js';
import { hasClassSyntax, isNative } from '../callable/source.js';
import type { Fn } from '../callable/types.js';
import type { SchemaIssue } from '../errors/arguments.js';
import { badDefinition, badField, fieldProblems } from '../errors/definitions.js';
import { quote } from '../errors/text.js';
import { fallbackOf, mayTakeUndefined, omissionOf } from './omission.js';

/** The result of checking a value: the output, a schema's issues, or the error that was thrown. */
export type Verdict =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly SchemaIssue[] }
  | { readonly thrown: unknown; readonly issues: readonly [] };

/** Checks and converts one argument. */
export interface TypeCheck {
  /** Checks a value. A returned promise rejects only if the check itself fails to run. */
  readonly judge: (value: unknown) => Verdict | Promise<Verdict>;
  /** Whether the type is declared async. Other types may still turn out to return a promise. */
  readonly isAsync: boolean;
  /**
   * The verdict on an omitted option, or `undefined` if the type doesn't allow omitting it. A
   * schema's fallback, such as zod's `catch`, is used only if the option is `required`.
   */
  readonly judgeOmitted: (required: boolean) => Verdict | Promise<Verdict> | undefined;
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

/**
 * Whether `type` is a class, and so can't be used as a converter. Without `new`, `Date(x)` returns
 * the current time as a string, `Array(3)` returns three empty slots, and most others throw.
 */
function needsNew(type: Fn): boolean {
  if (!isNative(type)) return hasClassSyntax(type);
  return type.name === 'Array' || (isConstructor(type) && !/RegExp|Error$/.test(type.name));
}

function schemaCheck(schema: Schema): TypeCheck {
  const judge = judgeFor(schema);
  // A lazy schema may refer to a schema declared later, so don't inspect it until it's needed.
  let judgeOmitted: TypeCheck['judgeOmitted'] | undefined;
  return {
    judge,
    isAsync: schema.async === true,
    judgeOmitted: (required) => (judgeOmitted ??= omittedJudgeFor(schema, judge))(required),
  };
}

function judgeFor(schema: Schema): TypeCheck['judge'] {
  const standard = schema['~standard'];
  const isZod = standard.vendor === 'zod' && 'safeParse' in schema;
  return catching(isZod ? zodJudge(schema as ZodSchema) : (value) => standard.validate(value));
}

function omittedJudgeFor(whole: Schema, judgeWhole: TypeCheck['judge']): TypeCheck['judgeOmitted'] {
  const omission = omissionOf(whole);
  if (!omission) return undeclaredJudgeFor(whole);
  if (!omission.schema) return () => ({ value: undefined });
  const judge = omission.schema === whole ? judgeWhole : judgeFor(omission.schema as Schema);
  // An optional schema piped into `String` turns `undefined` into "undefined". Reject that.
  return () => judgeUndefined(judge, (value) => omission.hasDefault || value !== 'undefined');
}

/** A schema with no default, and not declared optional, may give its fallback or `undefined`. */
function undeclaredJudgeFor(whole: Schema): TypeCheck['judgeOmitted'] {
  const fallback = fallbackOf(whole) as Schema | undefined;
  if (!mayTakeUndefined(whole, fallback !== undefined)) return () => undefined;
  const judgeWhole = judgeFor(whole);
  // A check that fails on `undefined` never expected it, so the option is just missing.
  const judge = (value: unknown) => {
    const verdict = judgeWhole(value);
    if (isPromise(verdict)) return verdict.catch(refusedBy);
    if (!verdict.issues) ignoreRejection(verdict.value);
    return verdict;
  };
  const isMeant = (value: unknown): boolean => {
    if (value === undefined) return true;
    if (!fallback || value === 'undefined') return false;
    if (fallback === whole) return true;
    // A preprocessor ran first, and may have made the value up.
    const own = judgeFor(fallback)(undefined);
    return 'value' in own && Object.is(own.value, value);
  };
  return (required) => (required ? judgeUndefined(judge, isMeant) : undefined);
}

function judgeUndefined(
  judge: TypeCheck['judge'],
  isMeant: (value: unknown) => boolean,
): Verdict | Promise<Verdict> {
  const check = (verdict: Verdict): Verdict =>
    verdict.issues || isMeant(verdict.value) ? verdict : { issues: [] };
  return catching(() => {
    const verdict = judge(undefined);
    return isPromise(verdict) ? verdict.then(check) : check(verdict);
  })(undefined);
}

/**
 * Uses `safeParse` instead of zod's Standard Schema `validate`. When a transform throws, `validate`
 * returns a promise, which would make a synchronous schema look async.
 */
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

/**
 * Whether the schema throws synchronously, as a transform does on bad input. A later rejection
 * means that the check itself failed, say because the database is down.
 */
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
