// The database and its transactions. Nothing here knows of callwire.
import { PGlite } from '@electric-sql/pglite';

export interface Transaction {
  query<Row>(sql: string, values: unknown[]): Promise<Row[]>;
  /** Ends the transaction. Only the first call counts. */
  end(outcome: 'commit' | 'rollback'): Promise<void>;
}

export async function openDatabase(): Promise<PGlite> {
  const db = await PGlite.create();
  await db.exec(`
    create table parcels (
      id serial primary key,
      destination text not null,
      kilos float not null,
      request text not null,
      delivered boolean not null default false
    );
    create table history (parcel integer not null references parcels, event text not null);
  `);
  return db;
}

/** PGlite has one connection and lends it to a callback, so this holds the callback open. */
export function begin(db: PGlite): Promise<Transaction> {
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
