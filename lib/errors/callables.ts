import { CallwireError, last, type Path } from './callwire-error.js';
import { didYouMean } from './nearest.js';
import { peek } from './peek.js';
import { describe, nameOf, plain, quote } from './text.js';

export const IMPORT_CYCLE =
  'An import cycle is the usual cause: break it, or name a callable with lazy(() => key).';

/** Why a value is not callable, and what to pass instead. */
function whyNot(value: unknown): string {
  if (value === undefined) return `undefined. ${IMPORT_CYCLE}`;
  if (typeof value === 'function') {
    return (
      `the class ${plain(nameOf(value))}, which has no call method. Add one, ` +
      'or use the class as a key to get an instance.'
    );
  }
  if (peek(() => value instanceof Promise)) {
    return 'a promise. Await it, or return it from a factory.';
  }
  return typeof value === 'object' && value !== null
    ? `${describe(value)}, which has no call method. ` +
        "Pick a method with method(object, 'name'), or put it under an objectToken or a valueToken."
    : `${describe(value)}. Pass a function, or an object or class with a call method. ` +
        'Other values go under a valueToken.';
}

export function notCallable(value: unknown, path: Path): CallwireError {
  const where = path.length > 0 ? ` for ${quote(last(path))}` : '';
  return new CallwireError(
    'NOT_CALLABLE',
    `Expected a callable${where}, but got ${whyNot(value)}`,
    path,
  );
}

export function builtNotCallable(value: unknown, path: Path): CallwireError {
  return new CallwireError(
    'NOT_CALLABLE',
    `${quote(last(path))} must be callable, but its provider made ${describe(value)}. ` +
      'Make a function or an object with a call method, or declare it with valueToken().',
    path,
  );
}

export function noSuchMethod(receiver: unknown, name: string, methods: string[]): CallwireError {
  const advice = didYouMean(name, methods) || ' Check the name and the receiver.';
  return new CallwireError(
    'NOT_CALLABLE',
    `There is no method ${quote(name)} on ${describe(receiver)}.${advice}`,
    [name],
  );
}

export function undeclaredArguments(Class: { name: string }, path: Path): CallwireError {
  const name = plain(nameOf(Class));
  return new CallwireError(
    'INVALID_DEFINITION',
    `The constructor of ${name} takes arguments that nobody declared. Pass an instance, or ` +
      `list their keys: register(${name}, [...]) or construct(${name}, { args: [...] }). ` +
      'If all are optional, the list is [].',
    path,
  );
}

export function inheritedArguments(Class: object, Parent: object): string {
  const name = plain(nameOf(Class));
  return (
    `${name} is built with no arguments, but seems to inherit a constructor with parameters from ` +
    `${plain(nameOf(Parent))}. List their keys: register(${name}, [...]) or ` +
    `construct(${name}, { args: [...] }). If it needs none, write [] to silence this.`
  );
}

export function hiddenNeeds(path: Path): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `${quote(last(path))} was handed a class or injected function whose collaborators would ` +
      'bypass this container. Register it directly, or pass on the function it resolves to.',
    path,
  );
}

export function notACallableKey(name: string, kind: string | null): CallwireError {
  const what = kind === 'objectToken' ? 'an objectToken' : `a ${kind ?? 'value'}`;
  return new CallwireError(
    'NOT_CALLABLE',
    `Cannot call ${quote(name)}: it is ${what}. Use resolve(), method(key, name), or a token().`,
    [name],
  );
}
