import type { Tip } from '../../callable/messages.js';
import type { Fn } from '../../callable/types.js';
import { injected } from '../../declare/injected.js';
import { isToken, kindOfKey } from '../../definitions/keys.js';
import { readNeed } from '../../definitions/needs.js';
import { readSettings } from '../../definitions/settings.js';
import { token } from '../../definitions/tokens.js';
import type {
  Key,
  ObjectToken,
  Provider,
  Resolvable,
  Resolved,
  Token,
} from '../../definitions/types.js';
import { badDefinition } from '../../errors/definitions.js';
import { addHook, atomically, independently, type Client } from './boundaries.js';
import { notAnObjectToken } from './errors.js';

// These types are not exported, so that the compiler writes them out in a user's declarations.

type Atomic<Rest extends unknown[]> = <Result>(
  work: () => Promise<Result>,
  ...rest: Rest
) => Promise<Result>;

type Transactional = <Args extends unknown[], Result>(
  next: (...args: Args) => Promise<Result>,
  ...args: Args
) => Promise<Result>;

/**
 * Declares the transactions of one database. While one runs, every stand-in for `key` leads to it,
 * even in a singleton. The tokens have defaults, so there is nothing to register.
 *
 * @param begin The client's own way to run `work(tx)` in a transaction. It may call `work` again,
 * to retry.
 *
 * @example
 * const { Atomically, transactional } = transactions(Db, (db, work) => db.$transaction(work));
 * app.wrap(Checkout, transactional);
 */
export function transactions<
  K extends Resolvable<object> & { readonly kind: 'objectToken' },
  Rest extends unknown[] = [],
  Pool extends Key = K,
>(
  key: K | Tip<'Only an objectToken can lead to a transaction'>,
  begin: (
    db: Resolved<NoInfer<Pool>>,
    work: (tx: Resolved<K>) => Promise<void>,
    ...rest: Rest
  ) => PromiseLike<unknown>,
  options?: {
    /** Runs one statement, for a client that does not nest by itself. */
    readonly savepoints?: ((tx: Resolved<K>, sql: string) => unknown) | undefined;
    /** What `begin` is given, where the type of `key` is too narrow. Nesting needs `savepoints`. */
    readonly pool?: Pool | undefined;
    /** Is told of a hook that fails. The default is `console.error`. */
    readonly onError?: Provider<(error: unknown) => unknown> | undefined;
  },
): {
  /** Runs `work` in a transaction, or in a savepoint if there is one. `rest` goes on to `begin`. */
  readonly Atomically: Token<Atomic<Rest>>;
  /** Runs `work` in a new transaction from the pool, even inside one or after one has ended. */
  readonly Independently: Token<Atomic<Rest>>;
  /** Runs a hook after the outermost commit. With no transaction it runs now, to be awaited. */
  readonly AfterCommit: Token<(hook: () => unknown) => unknown>;
  /** Runs a hook after the outermost transaction has ended, if the caller's work was undone. */
  readonly OnRollback: Token<(hook: () => unknown) => void>;
  /** Middleware that runs its operation in `Atomically`. */
  readonly transactional: Resolvable<Transactional, K | Pool>;
};
export function transactions(written: unknown, begin: unknown, options?: unknown): object {
  const { client, pool, onError } = readArguments(written, begin, options);
  const { key } = client;
  const declare = (name: string, provider: unknown) =>
    token<Fn>(`${key.name}.${name}`, { default: provider as Provider<Fn> });

  const running = (run: typeof atomically) =>
    injected({ pool }, ({ pool }, work: unknown, ...rest: unknown[]) =>
      run(client, pool, work, rest),
    );
  const OnError = declare('onError', onError);
  const hooking = (when: 'committed' | 'undone') =>
    injected({ onError: OnError }, ({ onError }, hook: unknown) =>
      addHook(key, when, hook, onError),
    );

  const Atomically = declare('atomically', running(atomically));
  return {
    Atomically,
    Independently: declare('independently', running(independently)),
    AfterCommit: declare('afterCommit', hooking('committed')),
    OnRollback: declare('onRollback', hooking('undone')),
    transactional: injected(
      { atomically: Atomically },
      ({ atomically }, next: Fn, ...args: unknown[]) => atomically(() => next(...args)),
    ),
  };
}

function readArguments(
  key: unknown,
  begin: unknown,
  options: unknown,
): { client: Client; pool: Key; onError: unknown } {
  if (!isToken(key) || key.kind !== 'objectToken') throw notAnObjectToken(key, kindOfKey(key));
  if (typeof begin !== 'function') {
    const expected = 'a function, such as (db, work) => db.transaction(work)';
    throw badDefinition('The second argument of transactions()', expected, begin);
  }
  const settings = readSettings('transactions()', options, ['savepoints', 'pool', 'onError']);
  const { savepoints, pool = key, onError = logFailedHook } = settings;
  if (savepoints !== undefined && typeof savepoints !== 'function') {
    const expected = 'a function, such as (tx, sql) => tx.query(sql)';
    throw badDefinition('The savepoints option', expected, savepoints);
  }
  readNeed('', pool, 'The pool option');
  return {
    client: {
      key: key as unknown as ObjectToken<object>,
      begin: begin as Fn,
      savepoints: savepoints as Fn | undefined,
      hasPool: pool !== key,
    },
    pool: pool as Key,
    onError,
  };
}

function logFailedHook(error: unknown): void {
  console.error('A hook of a transaction failed:', error);
}
