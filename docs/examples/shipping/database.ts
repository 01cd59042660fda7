// One database, and middleware that runs an operation in a transaction.
import { PGlite } from '@electric-sql/pglite';
import { createContainer, factory, objectToken, token, valueToken } from 'callwire';
import { substitute } from 'callwire/context';
import { Log } from './logging.ts';

export type Sql = Pick<PGlite, 'query'>;
type Hook = () => Promise<void>;

export const Client = valueToken<PGlite>('client');
/** The transaction that the caller is in, or else the client. */
export const Db = objectToken<Sql>('db', { default: Client });
/** Runs a hook at once. A transaction substitutes it with a function that collects. */
export const AfterCommit = token<(hook: Hook) => unknown>('afterCommit');

export const transactional = factory({ client: Client, afterCommit: AfterCommit }, (outer) => {
  return async <Args extends unknown[], R>(next: (...args: Args) => Promise<R>, ...args: Args) => {
    const hooks: Hook[] = [];
    const collect = (hook: Hook) => hooks.push(hook);
    const work = () => substitute(AfterCommit, collect, () => next(...args));
    const result = await outer.client.transaction((tx) => substitute(Db, tx, work));
    for (const hook of hooks) await outer.afterCommit(hook);
    return result;
  };
});

const runNow = factory({ log: Log }, ({ log }) => {
  return (hook: Hook) => hook().catch((error) => log(`Failed after the commit: ${error}`));
});

export const database = createContainer()
  .register(Client, factory({}, open, { dispose: (client) => client.close() }))
  .register(AfterCommit, runNow);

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
