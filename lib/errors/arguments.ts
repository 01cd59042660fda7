import { CallwireError } from './callwire-error.js';
import { didYouMean } from './nearest.js';
import { describe, list, nameOf, plain, quote, reasonOf } from './text.js';

const REFUSED_BY = Symbol.for('callwire.refusedBy');

/** The class that refused its arguments with this error. The name in the path may be any class's. */
export function refuserOf(error: CallwireError): unknown {
  return (error as { [REFUSED_BY]?: unknown })[REFUSED_BY];
}

/** These messages often reach a client as a 400, so the path stays out of their text. */
function invalid(owner: object, field: string | undefined, text: string, details = {}) {
  const name = nameOf(owner);
  const error = new CallwireError('INVALID_ARGUMENTS', `${plain(name)}: ${text}`, [], details);
  return Object.defineProperties(error, {
    path: { value: field === undefined ? [name] : [name, field] },
    [REFUSED_BY]: { value: owner },
  });
}

export function missingParam(
  owner: object,
  field: string,
  given: number,
  expected: number,
): CallwireError {
  const count = `wrong number of arguments (given ${given}, expected ${expected})`;
  return invalid(owner, field, `${count}. Pass the param ${quote(field)}.`);
}

export function missingOption(owner: object, field: string): CallwireError {
  return invalid(owner, field, `the option ${quote(field)} is missing. Pass it in the options.`);
}

export function unknownOptions(
  owner: object,
  unknown: readonly string[],
  accepted: readonly string[],
  collaborators: readonly string[],
): CallwireError {
  const [first = ''] = unknown;
  const advice = collaborators.includes(first)
    ? ` To replace the collaborator ${quote(first)}, use the container's with() or override().`
    : didYouMean(first, accepted);
  return invalid(
    owner,
    first,
    `unknown option${unknown.length > 1 ? 's' : ''} ${list(unknown)}. ` +
      `It accepts ${accepted.length > 0 ? list(accepted) : 'no options'}.${advice}`,
  );
}

export function unexpectedArgument(owner: object, value: unknown, params: number): CallwireError {
  return invalid(
    owner,
    undefined,
    `Unexpected argument ${describe(value)}. Argument ${params + 1} is for an object of options.`,
  );
}

export function provisionAsReplacement(owner: object, field: string): CallwireError {
  return invalid(
    owner,
    field,
    `${quote(field)} needs a container to build it. Use with(key, fake).`,
  );
}

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

const MOST_ISSUES = 5;

export function schemaIssues(
  owner: object,
  field: string,
  issues: readonly Issue[],
): CallwireError {
  const lines = issues.slice(0, MOST_ISSUES).map(({ message, path = [] }) => {
    const steps = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
    return `${quote([field, ...steps].join('.'))} is invalid: ${plain(message, 200)}`;
  });
  if (issues.length > MOST_ISSUES) lines.push(`and ${issues.length - MOST_ISSUES} more`);
  return invalid(owner, field, lines.join('; '), { cause: issues });
}

export function coercionFailed(owner: object, field: string, cause: unknown): CallwireError {
  return invalid(owner, field, `${quote(field)} is invalid: ${reasonOf(cause)}`, { cause });
}
