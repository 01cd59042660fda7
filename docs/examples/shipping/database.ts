// One database, and its transactions. PGlite does not nest them, so savepoints are made with SQL.
import { PGlite } from '@electric-sql/pglite';
import { createContainer, factory, injected, objectToken, valueToken } from 'callwire';
import { transactions } from 'callwire/context';
import { Log } from './logging.ts';

export type Sql = Pick<PGlite, 'query'>;

export const Client = valueToken<PGlite>('client');
/** The transaction that the caller is in, or else the client. */
export const Db = objectToken<Sql>('db', { default: Client });

const onError = injected({ log: Log }, ({ log }, error) => log(`A hook failed: ${error}`));

export const { AfterCommit, transactional } = transactions(
  Db,
  (client, work) => client.transaction(work),
  { pool: Client, savepoints: (tx, sql) => tx.query(sql), onError },
);

const client = factory([], open, { dispose: (client) => client.close() });
export const database = createContainer().register(Client, client);

async function open(): Promise<PGlite> {
  const client = await PGlite.create();
  await client.exec(`
    create table parcels (
      id serial primary key,
      destination text not null,
      kilos float not null,
      delivered boolean not null default false
    );
    create table invoices (parcel int primary key references parcels, cents int not null);
  `);
  return client;
}
