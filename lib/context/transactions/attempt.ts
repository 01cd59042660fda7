import { deferred, ignore } from '../../callable/promises.js';
import type { ObjectToken } from '../../definitions/types.js';
import { substitutionOf, type Substitution } from '../../lifecycle/substitutions.js';
import { substitute } from '../substitute.js';
import { beginIgnoredWork, noTransactionGiven, transactionOver } from './errors.js';

export type Key = ObjectToken<object>;
export type Work = () => unknown;

/** Runs `work` in a transaction or a savepoint, and keeps what it wrote only if it resolves. */
export type Open = (work: (tx: unknown) => Promise<void>) => unknown;

/** A result in a box, so that no promise reads its `then` while it is passed on. */
export interface Outcome {
  readonly result: unknown;
}

/** A hook, and the attempt whose fate decides whether it runs. */
export interface Hook {
  readonly when: 'committed' | 'undone';
  readonly attempt: Attempt;
  readonly run: () => Promise<void>;
}

const attempts = new WeakMap<Substitution['fake'], Attempt>();

/** The attempt that made a substitution. One that the user wrote has none. */
export function attemptOf(substitution: Substitution | undefined): Attempt | undefined {
  return substitution && attempts.get(substitution.fake);
}

/** One run of the user's work, in a transaction or a savepoint. A retry is another attempt. */
export class Attempt {
  readonly tx: unknown;
  /** The attempt that this one is a savepoint of. */
  readonly outer: Attempt | undefined;
  readonly depth: number;
  /** The hooks of the outermost call, from all its attempts, in the order that they were added. */
  readonly hooks: Hook[];
  /** Whether the client gave up on it while its work still ran, as when a connection dies. */
  isAbandoned = false;

  readonly #abandoned = deferred<never>();
  #outcome: Outcome | undefined = undefined;
  #failure: { readonly error: unknown } | undefined = undefined;
  #isSettled = false;
  #isKept = false;
  /** Its latest savepoint, and the end of the queue of savepoints. */
  #nested: Attempt | undefined = undefined;
  #lastTurn: Promise<void> | undefined = undefined;

  private constructor(tx: unknown, outer: Attempt | undefined, hooks: Hook[]) {
    this.tx = tx;
    this.outer = outer;
    this.depth = outer ? outer.depth + 1 : 0;
    this.hooks = hooks;
    if (outer) outer.#nested = this;
  }

  /** Has `open` run `work`, as often as it likes. Only the last attempt can be kept. */
  static async make(
    key: Key,
    open: Open,
    work: Work,
    outer: Attempt | undefined,
    hooks: Hook[],
  ): Promise<Outcome> {
    const made: Attempt[] = [];
    let isOver = false;
    const attempt = (tx: unknown): Promise<void> => {
      if (isOver || outer?.isAbandoned) return Promise.reject(transactionOver(key.name));
      for (const earlier of made) earlier.#abandon(key);
      const next = new Attempt(tx, outer, hooks);
      made.push(next);
      const done = next.#run(key, work);
      // The caller gets this failure below, even if `open` drops it.
      done.catch(ignore);
      return done;
    };

    let failure: { readonly error: unknown } | undefined;
    try {
      await open(attempt);
    } catch (error) {
      failure = { error };
    }
    isOver = true;
    const last = made.at(-1);
    // The work's own error comes first: a client may throw another, from a rollback that fails.
    failure = (last && last.#failure) ?? failure;
    if (last) last.#abandon(key);
    if (failure) throw failure.error;
    if (!last || !last.#outcome) throw beginIgnoredWork(key.name, last ? 'await' : 'call');
    last.#isKept = true;
    return last.#outcome;
  }

  /** Whether its writes are in the database. Ask only after the outermost transaction has ended. */
  get isCommitted(): boolean {
    return this.#isKept && (this.outer?.isCommitted ?? true);
  }

  /** One connection can have only one savepoint open at each depth, so they take turns. */
  inTurn(savepoint: () => Promise<Outcome>): Promise<Outcome> {
    const done = this.#lastTurn ? this.#lastTurn.then(savepoint) : savepoint();
    const end = () => {
      if (this.#lastTurn === turn) this.#lastTurn = undefined;
    };
    const turn = (this.#lastTurn = done.then(end, end));
    return done;
  }

  /** Makes it fail even if its work resolves, because it holds writes that should be undone. */
  spoil(error: unknown): void {
    this.#failure ??= { error };
  }

  async #run(key: Key, work: Work): Promise<void> {
    let result: unknown;
    try {
      if (Object(this.tx) !== this.tx) throw noTransactionGiven(key.name, this.tx);
      await substitute(key, this.tx as object, async () => {
        attempts.set((substitutionOf(key) as Substitution).fake, this);
        result = await Promise.race([work(), this.#abandoned.promise]);
      });
    } catch (error) {
      this.#failure = { error };
    }
    // Work that is left over has lost the key by now, but a savepoint that has begun may finish.
    await this.#lastTurn;
    this.#isSettled = true;
    if (this.#failure) throw this.#failure.error;
    this.#outcome = { result };
  }

  /** Takes the key from work that is still running, since its connection may serve others now. */
  #abandon(key: Key): void {
    if (this.#isSettled) return;
    this.isAbandoned = true;
    this.#abandoned.promise.catch(ignore);
    this.#abandoned.reject(transactionOver(key.name));
    if (this.#nested) this.#nested.#abandon(key);
  }
}
