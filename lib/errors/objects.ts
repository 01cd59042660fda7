import { CallwireError, last, type Path } from './callwire-error.js';
import { describe, nameOf, quote } from './text.js';

function adviceFor(value: unknown): string {
  if (value === undefined) return 'Look for an import cycle, or a function that returns nothing.';
  if (typeof value === 'function') {
    return 'To make the object with it, use factory(needs, fn). To call it, use token(). If it is a client, as an axios instance is, use valueToken().';
  }
  return typeof value === 'object' && value !== null
    ? 'Await it, or return it from a factory.'
    : 'Declare it with valueToken().';
}

export function notAnObject(value: unknown, path: Path): CallwireError {
  const message = `${quote(last(path))} must be an object, but got ${describe(value)}.`;
  return new CallwireError('INVALID_DEFINITION', `${message} ${adviceFor(value)}`, path);
}

export function nothingBeneath(path: Path): CallwireError {
  return new CallwireError(
    'MISSING_BINDING',
    `This fake builds on what provided ${quote(last(path))} before it, and nothing did. ` +
      'Register the real one first, or use stub() or a whole fake.',
    path,
  );
}

export function fakeCallsItself(name: string): CallwireError {
  return new CallwireError(
    'CYCLE',
    `This fake uses what ${quote(name)} resolved to, which would then lead back to the fake. ` +
      'To record calls, use spy(container, key). To replace some methods, use partial().',
    [name],
  );
}

export function notDerivable(key: unknown, kind: string | null): CallwireError {
  const got =
    kind === null
      ? `${describe(key)}. ${key === undefined ? 'Look for an import cycle.' : 'Pass the token itself.'}`
      : `${quote(nameOf(key as object))}. Declare it with objectToken(), or pick from it in a factory.`;
  return new CallwireError(
    'INVALID_DEFINITION',
    `derived() follows an objectToken or another derived(), but got ${got}`,
  );
}

function cureForPick(result: unknown): string {
  if (typeof result === 'function') return 'Hold it as a member: (db) => ({ find: db.find }).';
  if (result === undefined) return 'Return the member, and give it to any fake of the key.';
  return typeof result === 'object' && result !== null
    ? 'Pick an object at once, and leave the awaiting to whoever uses it.'
    : 'Read such a value from the key itself, each time that you use it.';
}

export function badPick(name: string, result: unknown): CallwireError {
  const message = `The pick of ${quote(name)} must give an object, but gave ${describe(result)}.`;
  return new CallwireError('INVALID_DEFINITION', `${message} ${cureForPick(result)}`, [name]);
}
