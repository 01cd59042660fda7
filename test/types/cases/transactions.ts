import { complete, createContainer, derived, factory, MethodObject, objectToken, param, token, valueToken, type ObjectToken } from 'callwire';
import { transactions } from 'callwire/context';
import { exactly } from './support.js';

interface Table {
  find(id: number): Promise<string>;
  posts: { count(): number };
}
interface Queryable {
  user: Table;
  query(sql: string): Promise<string[]>;
}
interface Client extends Queryable {
  transaction<R>(work: (tx: Client) => Promise<R>, level?: 'serializable'): Promise<R>;
}
interface Pool extends Queryable {
  transaction<R>(work: (tx: Queryable) => Promise<R>): Promise<R>;
}
declare const client: Client;
const Db = objectToken<Client>('db');
const app = createContainer();

// derived

class Users {
  constructor(readonly table: Table) {}
}
export const User = derived(Db, (db) => db.user);
exactly<Table>()(app.resolve(User));
exactly<{ count(): number }>()(app.resolve(derived(User, (user) => user.posts)));
exactly<ObjectToken<Table>>()(objectToken('table', { default: derived(Db, (db) => db.user) }));
const Table = objectToken<Table>('table');
complete(createContainer().register(Db, client).register(Users, [derived(Db, (db) => db.user)]).register(Table, User));
export const generic = <T extends object>(key: ObjectToken<T>) => derived(key, (whole) => ({ whole }));

// @ts-expect-error: register a provider for
complete(createContainer().register(Users, [User]));
// @ts-expect-error: register a provider for
complete(createContainer().register(objectToken<object>('posts'), derived(User, (user) => user.posts)));
// @ts-expect-error: 'find' is missing
app.register(Users, [derived(Db, (db) => ({ posts: db.user.posts }))]);
// @ts-expect-error: leave the awaiting
derived(Db, async (db) => db.user);
// @ts-expect-error: Hold a function as a member
derived(Db, (db) => db.query);
// @ts-expect-error: Only an objectToken
derived(valueToken<Client>('client'), () => ({}));

// transactions

export const { Atomically, Independently, AfterCommit, OnRollback, transactional } = transactions(Db, (db, work) => db.transaction(work));
exactly<Promise<number>>()(app.resolve(Atomically)(async () => 1));
exactly<Promise<string>>()(app.resolve(Independently)(() => client.user.find(1)));
app.override(Atomically, (work) => work());
app.override(AfterCommit, (hook) => hook());
app.wrap(Atomically, (next, work) => next(work).catch(() => next(work)));
factory({ undo: OnRollback }, ({ undo }) => undo(() => client.query('')));

class Pay extends MethodObject({ id: param<number>() }) {
  async call() {
    return this.id;
  }
}
exactly<Promise<number>>()(complete(createContainer().register(Db, client).wrap(Pay, transactional)).call(Pay, 1));
// @ts-expect-error: register a provider for
complete(createContainer().wrap(Pay, transactional));
// @ts-expect-error: Promise<unknown>
app.wrap(token<() => number>('now'), transactional);

const levels = transactions(Db, (db, work, level?: 'serializable') => db.transaction(work, level));
void app.resolve(levels.Atomically)(async () => 1, 'serializable');
// @ts-expect-error: serializable
void app.resolve(levels.Atomically)(async () => 1, 'chaos');
// @ts-expect-error: Expected 1 arguments
void app.resolve(Atomically)(async () => 1, 'serializable');

const Pool = objectToken<Pool>('pool');
const Narrow = objectToken<Queryable>('narrow', { default: Pool });
transactions(Narrow, (pool, work) => pool.transaction(work), {
  savepoints: (tx, sql) => tx.query(sql),
  pool: Pool,
  onError: (error) => exactly<unknown>()(error),
});
// @ts-expect-error: 'transaction' does not exist
transactions(Narrow, (db, work) => db.transaction(work));
// @ts-expect-error: 'transaction' is missing
transactions(Pool, (pool, work) => pool.transaction(work));
// @ts-expect-error: Only an objectToken
transactions(valueToken<Client>('client'), async () => {});
