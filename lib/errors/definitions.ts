import { IMPORT_CYCLE } from './callables.js';
import { CallwireError, last, type ErrorCode, type Path } from './callwire-error.js';
import { didYouMean } from './nearest.js';
import { describe, list, nameOf, plain, quote, reasonOf } from './text.js';

export const A_KEY = 'a key (a token, a name, a class or an injected function)';

function mismatch(code: ErrorCode, subject: string, expected: string, value: unknown, path: Path) {
  const hint = expected.includes(A_KEY) ? whyNoKey(value) : '';
  const message = `${subject} must be ${expected}, but is ${describe(value)}.${hint}`;
  return new CallwireError(code, message, path);
}

function whyNoKey(value: unknown): string {
  if (value === undefined) return ` ${IMPORT_CYCLE}`;
  return typeof value === 'function' ? ' Register a plain function under a token.' : '';
}

/** The error for a value of the wrong type in a declaration. */
export function badDefinition(
  subject: string,
  expected: string,
  value: unknown,
  path: Path = [],
): CallwireError {
  return mismatch('INVALID_DEFINITION', subject, expected, value, path);
}

/** The error for an argument of the wrong type passed to a method. */
export function badArgument(subject: string, expected: string, value: unknown): CallwireError {
  return mismatch('INVALID_ARGUMENTS', subject, expected, value, []);
}

export function containerOfAnotherInstallation(fnName: string): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `${fnName} was given a container from another copy of callwire. If your runner resets ` +
      'modules, import callwire again after the reset. Otherwise see `npm ls callwire`.',
  );
}

export function unknownSetting(fnName: string, name: string, accepted: string[]): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `${fnName} has no option ${quote(name)}. It accepts ${list(accepted)}.` +
      didYouMean(name, accepted),
  );
}

export function badLazy(found: { value: unknown } | { cause: unknown }, path: Path): CallwireError {
  const what =
    'cause' in found
      ? `threw: ${reasonOf(found.cause)}. Resolve it only after every module has loaded.`
      : `gave ${describe(found.value)}. It must return the key of a callable.`;
  const details = 'cause' in found ? found : {};
  return new CallwireError('INVALID_DEFINITION', `A deferred key ${what}`, path, details);
}

export function lazyValue(path: Path): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `lazy() names ${quote(last(path))}, but only a callable or an objectToken can be deferred. ` +
      'Need it directly, or declare it with objectToken().',
    path,
  );
}

export function asyncTransient(path: Path): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    'A transient cannot be async: it is built where nothing can wait for it. ' +
      'Make it a singleton or scoped, or register an async function that makes one.',
    path,
  );
}

export function disposedTransient(): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    "Transients are not tracked, so dispose would never run. Use lifetime: 'scoped'.",
  );
}

export function unfitProvider(name: string, provider: 'optional()' | 'fromScope()'): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `${provider} cannot provide ${quote(name)}, which must always be there. Use a token.`,
    [name],
  );
}

export function constructedMethodObject(name: string): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `${quote(name)} is a method object: each call builds its own instance. ` +
      'Use its static call(...) or register the class, not new or construct(). ' +
      'A constructor of its own must pass all of its arguments to super.',
    [name],
  );
}

/**
 * The error for an invalid field. `className` is omitted while `MethodObject()` or `Service()` is
 * still making the base class, because the subclass's name isn't known yet.
 */
export function badField(field: string, problem: string, className?: string): CallwireError {
  const path = className === undefined ? [field] : [className, field];
  return new CallwireError('INVALID_DEFINITION', `The field ${quote(field)} ${problem}`, path);
}

export const fieldProblems = {
  paramDefault: 'is a param, and a default on a param is not allowed. Use option().default(...).',
  paramOptional: 'is a param, and an optional param is not supported. Use option().optional().',
  optionPosition: 'is an option, which has a name and no position. Use param().at(...).',
  shadows: 'would shadow a member that every instance needs. Give it another name.',
  asyncSchema:
    'has an async schema, which only a method object with an async call() can await. If it has one, compile for ES2017 or later.',
  overwritten:
    'is also a class field, which would replace what the caller passed. Remove that one.',
  erased:
    'is also a class field with no value, which leaves it undefined. Remove that one, or write `declare` before it.',
  changed:
    "was replaced during construction. If a class field has that name, remove it, or write `declare` before it. If you mean to change the argument, convert it in the field's type, keep the result under another name, or run Node with --disable-warning=CALLWIRE_REPLACED_FIELD.",
  underSymbol: 'is an argument, whose name must be a string.',
  classAsType: (name: string): string =>
    `has the class ${plain(name)} for a type. Convert with a function, such as (x) => new ${plain(name)}(x).`,
  clash: (other: string, position: number): string =>
    `and ${quote(other)} are both at position ${position}. Number the params: .at(1), .at(2)…`,
  gap: (position: number): string =>
    `leaves a gap: no param is at position ${position}. Positions count up from 0.`,
};

export function noCallMethod(name: string): CallwireError {
  return new CallwireError(
    'NOT_CALLABLE',
    `The method object ${quote(name)} defines no call method. Add call() to the class.`,
    [name],
  );
}

export function detachedCall(): CallwireError {
  return new CallwireError(
    'NOT_CALLABLE',
    "A method object's static call was passed on without its class. Pass toFunction(Class).",
  );
}

export function missingInject(Class: object, label: string): CallwireError {
  const name = nameOf(Class);
  return new CallwireError(
    'INVALID_DEFINITION',
    `${quote(label)} of ${plain(name)} has a modifier such as @optional(), and no id. Add @inject(id).`,
    [name, label],
  );
}
