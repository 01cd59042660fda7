import {
  complete,
  createContainer,
  derived,
  factory,
  lazy,
  objectToken,
  optional,
  token,
  valueToken,
  type Collaborators,
  type Needs,
  type Provision,
  type Token,
} from 'callwire';
import { current } from 'callwire/context';
import { exactly } from './support.js';

interface Database {
  query(sql: string): string[];
}
abstract class Store {
  abstract all(): string[];
}
class SqlStore {
  constructor(readonly db: Database, readonly limit?: number) {}
  all() {
    return this.db.query('');
  }
  call(sql: string) {
    return this.db.query(sql);
  }
}
const Db = objectToken<Database>('db');
const Users = objectToken<Store>('users');
const Port = valueToken('port', { default: 80 });
const Find = token<(sql: string) => string[]>('find');
const find = (db: Database, limit: number) => (sql: string) => db.query(sql).slice(limit);
const start = createContainer;
const withDb = start().register(Db, { query: () => [] });

factory([Db, optional(Port), lazy(() => Find), current(Port), Store, 'name'], (...inputs) =>
  exactly<[Database, number | undefined, (sql: string) => string[], () => number, Store, unknown]>()(inputs),
);
factory([Port], async (port) => ({ port }), { dispose: (made) => exactly<number>()(made.port) });
complete(withDb.register(Find, factory([Db, Port], find)));
complete(start().register(Find, factory([], () => (sql) => [sql])));
complete(start().register(Find, factory([optional(Db)], (db) => (sql) => db?.query(sql) ?? [])));
exactly<string[]>()(complete(withDb.register('find', factory([Db, Port], find))).call('find', ''));
// @ts-expect-error: is not assignable
factory([Port, Db], find);
// @ts-expect-error: too few arguments
factory([Db], find);
// @ts-expect-error: ObjectToken<Database>
complete(start().register(Find, factory([Db, Port], find)));
// @ts-expect-error: ObjectToken<Database>
complete(start().register('a', factory([current(Db)], (db) => db)));

complete(withDb.register(Users, SqlStore, [Db]).register(Store, SqlStore, [Db, optional(Port)]));
complete(withDb.register(Find, SqlStore, [Db, Port]).register('all', factory([Find], (f) => f)));
exactly<string[]>()(complete(withDb.register('find', SqlStore, [Db])).call('find', ''));
// @ts-expect-error: 'number' is not assignable to type 'Database'
start().register(Users, SqlStore, [Port]);
// @ts-expect-error: List a key for each argument
start().register(Users, SqlStore, []);
// @ts-expect-error: 'query' is missing
start().register(Db, SqlStore, [Db]);
// @ts-expect-error: construct(Class, { args })
start().register(valueToken<Store>('store'), SqlStore, [Db]);
// @ts-expect-error: factory(keys, fn, options)
start().register(Find, find, [Db, Port]);
start().register(Find, class { constructor(readonly port = 1) {} call = () => [] }, [Port]);
// @ts-expect-error: ObjectToken<Database>
complete(start().register(Users, SqlStore, [Db]));
// @ts-expect-error: ObjectToken<Database>
complete(start().register('find', SqlStore, [lazy(() => Db)]));

const Rows = derived(Db, (db) => ({ query: (sql: string) => db.query(sql) }));
complete(withDb.register(Users, SqlStore, [Rows]).register(Find, factory([Rows, Port], find)));
factory({ rows: Rows }, ({ rows }) => exactly<string[]>()(rows.query('')));
// @ts-expect-error: ObjectToken<Database>
complete(start().register(Users, SqlStore, [Rows]));
// @ts-expect-error: ObjectToken<Database>
complete(start().register(Find, factory([derived(Db, (db) => db), Port], find)));
// @ts-expect-error: ObjectToken<Database>
complete(start().register(Find, factory({ rows: Rows }, ({ rows }) => find(rows, 1))));
// @ts-expect-error: KeyOf<Database>
start().register(Users, SqlStore, [derived(Db, () => new Date())]);

// A record keeps its type where it is generic, untyped or written out.
export function generic<N extends Needs, T, F extends () => void>(
  needs: N,
  build: (collaborators: Collaborators<N>) => T,
  key: Token<F>,
): [Provision<T, N[keyof N]>, Provision<F>] {
  return [factory(needs, build), factory([key], (fn) => fn)];
}
factory(JSON.parse(''), ({ db }) => db);
factory<{ port: typeof Port }, number>({ port: Port }, ({ port }) => port);
