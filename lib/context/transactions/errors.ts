import { CallwireError } from '../../errors/callwire-error.js';
import { describe, nameOf, quote } from '../../errors/text.js';

const EXAMPLE = 'as in (db, work) => db.transaction(work)';

export function notAnObjectToken(key: unknown, kind: string | null): CallwireError {
  const got =
    kind === null
      ? `${describe(key)}. Pass the token itself.`
      : `${quote(nameOf(key as object))}, whose consumers no transaction could reach. Declare it with objectToken().`;
  return new CallwireError(
    'INVALID_DEFINITION',
    `transactions() takes an objectToken, but got ${got}`,
  );
}

export function beginIgnoredWork(name: string, verb: 'call' | 'await'): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `The begin function of ${quote(name)} did not ${verb} work. It must run work(tx), and return a promise that waits for it and for the commit, ${EXAMPLE}.`,
    [name],
  );
}

export function noTransactionGiven(name: string, given: unknown): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `The begin function of ${quote(name)} called work with ${describe(given)}. Pass it the transaction, ${EXAMPLE}.`,
    [name],
  );
}

export function cannotNest(name: string): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `A transaction of ${quote(name)} was begun inside another, and begin takes only the pool. ` +
      'Give transactions() the option savepoints: (tx, sql) => tx.query(sql).',
    [name],
  );
}

export function transactionOver(name: string): CallwireError {
  return new CallwireError(
    'DISPOSED',
    `This work has outlived its transaction of ${quote(name)}. Await it inside the transaction, ` +
      'start it from an AfterCommit hook, or give it a transaction of its own with Independently.',
    [name],
  );
}
