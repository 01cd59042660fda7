import { ignore, isAsyncFunction, isPromise } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { coercionFailed, schemaIssues, type Issue } from '../errors/arguments.js';
import { badDefinition, badField, fieldProblems } from '../errors/definitions.js';
import { nameOf, quote } from '../errors/text.js';

/** Checks and converts one argument of the class `owner`. */
export type Coerce = (value: unknown, owner: object) => unknown;

type Verdict = { readonly value: unknown; readonly issues?: undefined } | { issues: Issue[] };

interface Schema {
  readonly '~standard'?: { validate(value: unknown): Verdict | Promise<Verdict> };
  /** valibot says so up front. Others show it only by returning a promise. */
  readonly async?: unknown;
}

export function coercerFor(field: string, type: unknown): Coerce {
  // An arktype schema is a function too, so the schema comes first.
  const standard = (type as Schema | null | undefined)?.['~standard'];
  if (!standard && typeof type !== 'function') {
    const expected = 'a Standard Schema or a function';
    throw badDefinition(`The type of ${quote(field)}`, expected, type, [field]);
  }
  if ((type as Schema).async === true || isAsyncFunction(type)) {
    throw badField(field, fieldProblems.asyncSchema);
  }

  const judge = standard
    ? (value: unknown) => standard.validate(value)
    : (value: unknown) => verdictOf((type as Fn)(value));
  return (value, owner) => {
    let verdict;
    try {
      verdict = judge(value);
    } catch (cause) {
      throw coercionFailed(owner, field, cause);
    }
    if (isPromise(verdict)) {
      verdict.catch(ignore);
      throw badField(field, fieldProblems.asyncSchema, nameOf(owner));
    }
    if (verdict.issues) throw schemaIssues(owner, field, verdict.issues);
    return verdict.value;
  };
}

function verdictOf(value: unknown): Verdict | Promise<Verdict> {
  return isPromise(value) ? value.then(verdictOf) : { value };
}
