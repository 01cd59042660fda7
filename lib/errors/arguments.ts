import { CallwireError } from './callwire-error.js';
import { didYouMean } from './nearest.js';
import { describe, list, nameOf, plain, quote, reasonOf } from './text.js';

export const REFUSED_BY = Symbol.for('callwire.refusedBy');
const MOST_SHOWN = 5;

type Issues = NonNullable<CallwireError['issues']>;

/** What is wrong with one argument. */
export interface Complaint {
  readonly field: string | undefined;
  readonly text: string;
  readonly issues?: Issues;
  readonly details?: { readonly cause: unknown };
}

/** These messages often reach a client as a 400, so the path stays out of their text. */
export function invalidArguments(Class: object, ...complaints: Complaint[]): CallwireError {
  const name = nameOf(Class);
  const { field, details } = complaints[0] ?? {};
  const message = `${plain(name)}: ${shown(complaints.map(({ text }) => text))}`;
  const error = new CallwireError('INVALID_ARGUMENTS', message, [], details);
  const issues = complaints.flatMap(
    ({ field, text, issues }) =>
      issues ?? { path: field === undefined ? [] : [field], message: text },
  );
  return Object.defineProperties(Object.assign(error, { issues }), {
    path: { value: field === undefined ? [name] : [name, field] },
    [REFUSED_BY]: { value: Class },
  });
}

function shown(texts: readonly string[]): string {
  const more = texts.length > MOST_SHOWN ? [`and ${texts.length - MOST_SHOWN} more`] : [];
  return [...texts.slice(0, MOST_SHOWN), ...more].join('; ').replaceAll('.; ', '; ');
}

export function missingParam(field: string, given: number, expected: number): Complaint {
  const count = `wrong number of arguments (given ${given}, expected ${expected})`;
  return { field, text: `${count}. Pass the param ${quote(field)}.` };
}

export function missingOption(field: string): Complaint {
  return { field, text: `the option ${quote(field)} is missing. Pass it in the options.` };
}

export function unknownOptions(
  unknown: readonly string[],
  accepted: readonly string[],
  collaborators: readonly string[],
): Complaint {
  const [field = ''] = unknown;
  const advice = collaborators.includes(field)
    ? ` To replace the collaborator ${quote(field)}, use the container's with() or override().`
    : didYouMean(field, accepted);
  return {
    field,
    text:
      `unknown option${unknown.length > 1 ? 's' : ''} ${list(unknown)}. ` +
      `It accepts ${accepted.length > 0 ? list(accepted) : 'no options'}.${advice}`,
    issues: unknown.map((name) => ({ path: [name], message: `unknown option ${quote(name)}` })),
  };
}

export function unexpectedArgument(value: unknown, params: number): Complaint {
  const text = `Unexpected argument ${describe(value)}. Argument ${params + 1} is for an object of options.`;
  return { field: undefined, text };
}

export function provisionAsReplacement(field: string): Complaint {
  return { field, text: `${quote(field)} needs a container to build it. Use with(key, fake).` };
}

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export function invalidValue(
  field: string,
  verdict: { issues: readonly SchemaIssue[]; thrown?: unknown },
): Complaint {
  const threw = 'thrown' in verdict;
  const found = threw
    ? [{ message: reasonOf(verdict.thrown).replace(/\s*\n\s*/g, ' ') }]
    : verdict.issues;
  const issues = Array.from(found, ({ message, path = [] }: SchemaIssue) => {
    const keys = Array.from(path, (step) => (typeof step === 'object' ? step.key : step));
    return {
      path: [field, ...keys.map((key) => (typeof key === 'number' ? key : String(key)))],
      message,
    };
  });
  const text = shown(
    issues.map(
      ({ path, message }) => `${quote(path.join('.'))} is invalid: ${plain(message, 300)}`,
    ),
  );
  return { field, text, issues, details: { cause: threw ? verdict.thrown : verdict.issues } };
}
