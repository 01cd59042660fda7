// Where a transaction begins and ends: the outermost call, a nested call, and the hooks.
import { Forwarder } from '../../building/forwarder.js';
import { leadOf } from '../../callable/lead.js';
import type { Fn } from '../../callable/types.js';
import { badArgument } from '../../errors/definitions.js';
import { leaving, substitutionOf, type Substitution } from '../../lifecycle/substitutions.js';
import { Attempt, attemptOf, type Hook, type Key, type Open, type Outcome } from './attempt.js';
import { cannotNest, transactionOver } from './errors.js';
import { savepointIn } from './savepoint.js';

/** What `transactions` was told. */
export interface Client {
  readonly key: Key;
  readonly begin: Fn;
  readonly savepoints: Fn | undefined;
  readonly hasPool: boolean;
}

export async function atomically(
  client: Client,
  pool: unknown,
  work: unknown,
  rest: unknown[],
): Promise<unknown> {
  const { key } = client;
  const substitution = substitutionOf(key);
  const outer = attemptOf(substitution);
  if (!substitution || !outer) return independently(client, pool, work, rest);

  const checked = checkFunction('The work of a transaction', work);
  const nest = async (): Promise<Outcome> => {
    if (substitution.isOver) throw transactionOver(key.name);
    return Attempt.make(key, nestingIn(outer, client, rest), checked, outer, outer.hooks);
  };
  return (await (substitution.isOver ? nest() : outer.inTurn(nest))).result;
}

export function independently(
  { key, begin }: Client,
  pool: unknown,
  work: unknown,
  rest: unknown[],
): Promise<unknown> {
  return outsideTransactions(key, async () => {
    const checked = checkFunction('The work of a transaction', work);
    const open: Open = (attempt) => begin(targetOf(pool), attempt, ...rest);
    const hooks: Hook[] = [];
    try {
      return (await Attempt.make(key, open, checked, undefined, hooks)).result;
    } finally {
      for (const { run } of due(hooks)) await run();
    }
  });
}

/** With no transaction, nothing can be undone: the work counts as committed. */
export function addHook(key: Key, when: Hook['when'], hook: unknown, onError: Fn): unknown {
  const checked = checkFunction('A hook', hook);
  const run = () => runHook(checked, onError);

  let substitution = substitutionOf(key);
  while (substitution && !isTransactionOf(key, substitution)) substitution = substitution.outer;
  const attempt = attemptOf(substitution);
  if (!attempt) return when === 'committed' ? run() : undefined;
  // The work had no warning that its transaction would end, and what it did must still be undone.
  if (attempt.isAbandoned && when === 'undone') return outsideTransactions(key, run);
  if (attempt.isAbandoned || substitution?.isOver) throw transactionOver(key.name);
  attempt.hooks.push({ when, attempt, run });
  return undefined;
}

function nestingIn(
  outer: Attempt,
  { key, begin, savepoints, hasPool }: Client,
  rest: unknown[],
): Open {
  if (savepoints) return savepointIn(outer, savepoints, key.name);
  if (hasPool) throw cannotNest(key.name);
  return (attempt) => begin(outer.tx, attempt, ...rest);
}

/** What was undone is made good first, last first. Then come the hooks of what was committed. */
function due(hooks: readonly Hook[]): Hook[] {
  return [
    ...hooks.filter(({ when, attempt }) => when === 'undone' && !attempt.isCommitted).reverse(),
    ...hooks.filter(({ when, attempt }) => when === 'committed' && attempt.isCommitted),
  ];
}

async function runHook(hook: Fn, onError: Fn): Promise<void> {
  try {
    await hook();
  } catch (error) {
    try {
      await onError(error);
    } catch (failure) {
      console.error(error, failure);
    }
  }
}

function outsideTransactions<T>(key: Key, fn: () => T): T {
  return leaving((substitution) => isTransactionOf(key, substitution), fn);
}

function isTransactionOf(key: Key, substitution: Substitution): boolean {
  return substitution.key === key && attemptOf(substitution) !== undefined;
}

/** `begin` gets the client itself, since the key's stand-in is about to lead to the transaction. */
function targetOf(pool: unknown): unknown {
  const lead = leadOf(pool);
  return lead instanceof Forwarder ? targetOf(lead.current()) : pool;
}

function checkFunction(subject: string, value: unknown): Fn {
  if (typeof value === 'function') return value as Fn;
  throw badArgument(subject, 'a function, as in () => send(mail)', value);
}
