import {
  complete,
  construct,
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  method,
  MethodObject,
  objectToken,
  optional,
  param,
  Service,
  token,
  valueGroup,
  valueToken,
  type Collaborators,
  type Container,
  type Injected,
  type Key,
  type Needs,
  type Provider,
  type Scope,
  type Token,
  type ValueToken,
} from 'callwire';
import { current, within } from 'callwire/context';
import { isolate, spy } from 'callwire/testing';
import { exactly } from './support.js';

interface Database {
  query(sql: string): string[];
}
const Db = objectToken<Database>('db');
const Notify = token<(text: string) => void>('notify');
const Port = valueToken('port', { default: 80 });
const DbUrl = valueToken<string, 'dbUrl'>('dbUrl');
const ApiKey = valueToken<string, 'apiKey'>('apiKey');
const Observers = group<() => void>('observers');
const Plugins = valueGroup<object>('plugins');

class Repository {
  constructor(readonly db: Database) {}
  all() {
    return this.db.query('');
  }
}
class Inner extends MethodObject({ db: Db }) {
  call() {}
}
class Outer extends MethodObject({ id: param<number>(), inner: Inner, port: Port }) {
  call() {
    return this.id;
  }
}
class Reports extends Service({ db: Db }) {}
const usesDb = injected({ db: Db }, () => {});
const start = createContainer;

const users = start().register(Repository, [Db]).register('outer', Outer);
const database = start().register(Db, factory({ url: DbUrl }, () => ({ query: () => [] })));
const app = complete(start().include(users).include(database).register(DbUrl, 'postgres://'));
complete(start().register(DbUrl, fromScope()).include(database).include(users));

exactly<number>()(app.call('outer', 1));
exactly<string>()(app.resolve('dbUrl'));
exactly<unknown>()(app.call(String('anything')));
exactly<number>()(app.with(Port, 1).fresh().createScope().createScope().call('outer', 1));
exactly<number>()(within(app.createScope(), () => Outer.call(1)));
exactly<[param: number][]>()(spy(app, 'outer').calls);
within(app, () => isolate(app, 'outer'));
export const plain: [Container, Scope] = [app, app.createScope()];
// @ts-expect-error: '"outre"' is not assignable
app.call('outre', 1);
// @ts-expect-error: '"outre"' is not assignable
app.createScope().resolve('outre');
// @ts-expect-error: '"outre"' is not assignable
app.override('outre', () => 1);

// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(users);
// @ts-expect-error: name: "dbUrl"
complete(start().include(users).include(database).register(ApiKey, 'of the same type'));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().register('made', factory({ db: Db }, () => () => 1)));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().register(Repository, construct(Repository, { args: [Db], dispose: (r) => r.all() })));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().register(valueToken<Reports>('reports'), construct(Reports)));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().registerAll({ usesDb }));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().register(Outer));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().add(Observers, 'a', Inner));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().add(Plugins, 'a', Db));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().wrap(Port, injected({ db: Db }, (_, port: number) => port)));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().onStart({ db: current(Db) }, () => {}));
// @ts-expect-error: NothingProvides<Token<(text: string) => void>
complete(start().register('alias', lazy(() => Notify)));
// @ts-expect-error: NothingProvides<typeof Repository>
complete(start().register('all', method(Repository, 'all')));
// @ts-expect-error: NothingProvides<"absent">
complete(start().register('a', injected({ b: 'absent' }, () => 1)));
const later = lazy(() => 'absent');
// @ts-expect-error: NothingProvides<"absent">
complete(start().register('a', injected({ b: later }, () => 1)));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
[users].map((each) => complete(each));

// None of these lacks anything that types can see.
declare const folder: Record<string, Provider>;
declare const untyped: Container;
const Annotated: Token<() => number> = token<() => number>('annotated', { default: () => 1 });
complete(start());
complete(start().register('a', injected({ db: optional(Db), a: Annotated, all: Observers }, () => 1)));
complete(start().register('a', injected({ b: 'b' }, () => 1)).register('b', () => 1));
complete(start().register('a', injected({ b: 'port' }, () => 1)).register(Port));
complete(start().register('outer', Outer).register(Inner, () => {}));
complete(start().register(valueToken<typeof Inner>('class'), Inner));
complete(users.with(Repository, new Repository({ query: () => [] })));
complete(users.include(untyped)).call('anything');
complete(start().registerAll(folder)).call('anything');
complete(createContainer({ inversify: undefined }).include(users));

let growing = start().register('a', () => 1);
growing = growing.register(Repository, [Db]).add(Observers, 'a', Inner);
let provision = factory({ db: Db }, () => 1);
let either = valueToken<number>('either');
growing.register(either, provision);
provision = factory({ port: Port }, () => 2);
either = Port;
growing.register(either, provision);

export function generic<Names, T, K extends Key, F extends (n: number) => void>(
  container: Container<Names>,
  key: K,
  [token, value, fn]: [ValueToken<T>, T, F],
) {
  container.register(token, value).register('fn', fn).override(token, value);
  return container.resolve(key);
}

function handler<N extends Needs, Result>(
  needs: N,
  fn: (collaborators: Collaborators<N>, url: string) => Result,
): Injected<(url: string) => Result, N[keyof N]> {
  return injected(needs, fn);
}
const list = handler({ db: Db }, ({ db }, url) => db.query(url));
exactly<string[]>()(app.call(list, '/'));
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(start().register('list', list));

app.onStart({ port: Port }, async ({ port }, container) => () => container.call('outer', port));
factory({ id: current(optional(ApiKey)) }, ({ id }) => exactly<string | undefined>()(id()));
await (await app.start({ timeout: 1000 })).dispose({ timeout: 1000 });
['SIGTERM'].map(app.dispose.bind(app));
// @ts-expect-error: 'number' is not assignable
app.onStart({}, () => 1);
