// One database, and a transaction for each request.
import { PGlite } from '@electric-sql/pglite';
import { createContainer, factory, valueToken } from 'callwire';

export interface Transaction {
  query<Row>(sql: string, values: unknown[]): Promise<Row[]>;
  /** Ends the transaction. Only the first call counts. */
  end(outcome: 'commit' | 'rollback'): Promise<void>;
}

export const Db = valueToken<PGlite>('db');
export const Tx = valueToken<Transaction>('transaction');

const db = factory({}, open, { dispose: (db) => db.close() });

/** What a request has not committed by the end of its scope is rolled back. */
const transaction = factory({ db: Db }, ({ db }) => begin(db), {
  lifetime: 'scoped',
  dispose: (tx) => tx.end('rollback'),
});

export const database = createContainer().register(Db, db).register(Tx, transaction);

async function open(): Promise<PGlite> {
  const db = await PGlite.create();
  await db.exec(`
    create table parcels (
      id serial primary key,
      destination text not null,
      kilos float not null,
      
      delivered boolean not null default false
    );
    
  `);
  return db;
}

/** PGlite has one connection and lends it to a callback, so this holds the callback open. */
function begin(db: PGlite): Promise<Transaction> {
  return new Promise((began, failed) => {
    const ended = db.transaction(async (tx) => {
      const outcome = await new Promise((decide) => {
        began({
          query: async <Row>(sql: string, values: unknown[]) =>
            (await tx.query<Row>(sql, values)).rows,
          end: (chosen) => (decide(chosen), ended),
        });
      });
      if (outcome === 'rollback') await tx.rollback();
    });
    ended.catch(failed);
  });
}
