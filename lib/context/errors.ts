import { CallwireError } from '../errors/callwire-error.js';
import { describe, list, nameOf, plain, quote } from '../errors/text.js';

function cureFor(key: unknown, kind: string | null): string {
  if (kind === null) return `${describe(key)}. Pass the token itself.`;
  const what = `the ${kind === 'declared' ? 'class or function' : kind} ${quote(nameOf(key as object))}`;
  return kind === 'group' || kind === 'declared'
    ? `${what}. Register it under a token, and have its consumers need that token.`
    : `${what}, whose consumers hold the very value. Declare it with objectToken().`;
}

export function notSubstitutable(key: unknown, kind: string | null): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `substitute() takes a token or an objectToken, but got ${cureFor(key, kind)}`,
  );
}

export function providerAsReplacement(name: string): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `substitute() has no container to build a provider or a key for ${quote(name)}. Pass the object or the function itself, or use override() or with().`,
    [name],
  );
}

/** `replacement` is a function or a promise, and the key is an `objectToken`. */
export function unfitReplacement(name: string, replacement: unknown): CallwireError {
  const cure =
    typeof replacement === 'function'
      ? 'If the client is a function, as knex is, hold it as a member: { knex }.'
      : 'Await it first.';
  return new CallwireError(
    'INVALID_DEFINITION',
    `The replacement for ${quote(name)} must be an object, but got ${describe(replacement)}. ${cure}`,
    [name],
  );
}

export function substituteOfItself(name: string): CallwireError {
  return new CallwireError(
    'CYCLE',
    `The replacement for ${quote(name)} is made of what that key resolved to, and so would lead back to itself. Pass the real object, such as the transaction. To go around the key, use wrap().`,
    [name],
  );
}

export function heldMember(singleton: string, key: string, members: readonly string[]): string {
  return (
    `The singleton ${quote(singleton)} got an object from ${list(members.map((each) => `${key}.${each}`))} while it was built. ` +
    `An object that it kept misses each transaction or substitute() of ${quote(key)}. ` +
    `Have it need derived(key, (object) => object.${plain(members.at(-1) ?? '')}) or the like instead.`
  );
}
