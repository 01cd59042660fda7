import type { Fn } from '../../callable/types.js';
import type { Attempt, Open } from './attempt.js';
import { transactionOver } from './errors.js';

/** Opens a savepoint with SQL, for a client that does not nest. `execute` runs one statement. */
export function savepointIn(outer: Attempt, execute: Fn, keyName: string): Open {
  // Each depth has its own name, so that one which was not released is never taken for another.
  const run = async (command: string) => {
    if (outer.isAbandoned) throw transactionOver(keyName);
    await execute(outer.tx, `${command} callwire_${outer.depth + 1}`);
  };
  const undo = async () => {
    await run('rollback to savepoint');
    await run('release savepoint');
  };

  return async (work) => {
    await run('savepoint');
    try {
      await work(outer.tx);
      await run('release savepoint');
    } catch (error) {
      await undo().catch((failure: unknown) => {
        outer.spoil(failure);
      });
      throw error;
    }
  };
}
