// Mistakes that a new user makes. Here the marker's text must be in the first line of the message.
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
  option,
  optional,
  param,
  Service,
  toFunction,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { current, substitute, within } from 'callwire/context';
import { partial, recorder, spy, stub } from 'callwire/testing';

interface Database {
  query(sql: string): Promise<string[]>;
}
interface UserStore {
  find(id: number): string;
  save(name: string): void;
}
type Notify = (text: string) => void;

const Db = objectToken<Database>('db');
const Users = objectToken<UserStore>('users');
const Notifier = token<Notify>('notifier');
const Port = valueToken<number>('port');
const RequestId = valueToken<string>('requestId');
const Config = valueToken<{ url: string; retries: number }>('config');
const Rules = group<(n: number) => boolean>('rules');
const Stores = valueGroup<UserStore>('stores');

declare class SqlUsers implements UserStore {
  constructor(db: Database);
  find(id: number): string;
  save(name: string): void;
}
declare class Mailer {
  send(text: string): void;
}
declare class Sms {
  constructor(port: number);
  call(text: string): void;
}
class Deliver extends MethodObject({ to: param<string>(), fast: option().default(() => false), notifier: Notifier }) {
  call() {
    return this.to;
  }
}
class Report extends Service({ title: option<string>(), db: Db }) {}
declare const db: Database;
declare const http: { (url: string): string; get(url: string): string };
declare const env: Record<string, string | undefined>;
declare function connect(port: number): Database;
declare function usersOf(db: Database, port: number): UserStore;

const app = createContainer().register('deliver', Deliver).register('twice', (n: number) => 2 * n);
const scope = app.createScope();

// Declaring keys
// @ts-expect-error: For an object use objectToken
token<UserStore>('users');
// @ts-expect-error: for data valueToken
token<number>('port');
// @ts-expect-error: does not satisfy the constraint 'object'
objectToken<string>('url');
// @ts-expect-error: Expected 1-2 arguments
token<Notify>();
// @ts-expect-error: parameter of type 'string'
token<Notify>(Symbol('notifier'));
// @ts-expect-error: Write { default: ... }
valueToken<number>('port', 8080);
// @ts-expect-error: Write { default: ... }
token<Notify>('notifier', console.log);
// @ts-expect-error: For data, use valueToken
token('port', { default: 8080 });
// @ts-expect-error: It must be callable
token<Notify>('notifier', { default: new Mailer() });
// @ts-expect-error: 'string | undefined' is not assignable to type 'ValueProvider<number>
valueToken<number>('port', { default: env.PORT });
// @ts-expect-error: '() => number' is not assignable to type 'ValueProvider<number>
valueToken<number>('port', { default: () => 80 });
// @ts-expect-error: 'defualt' does not exist
valueToken<number>('port', { defualt: 80 });
// @ts-expect-error: use factory or construct
objectToken<UserStore>('users', { default: SqlUsers });
// @ts-expect-error: use factory or construct
objectToken<Database>('db', { default: () => db });

// Registering
// @ts-expect-error: 'string | undefined' is not assignable to parameter of type 'ValueProvider<number>
app.register(Port, env.PORT);
// @ts-expect-error: parameter of type 'ValueProvider<number>
app.register(Port, '8080');
// @ts-expect-error: use factory(needs, fn)
app.register(Port, () => 8080);
// @ts-expect-error: Await it
app.register(Port, Promise.resolve(8080));
// @ts-expect-error: parameter of type 'ValueProvider<number>
app.register(Port, RequestId);
// @ts-expect-error: parameter of type 'ValueProvider<number>
app.register(Port, factory([], () => '8080'));
// @ts-expect-error: retries: number
app.register(Config, { url: 'here' });
// @ts-expect-error: For an instance, use construct(Class)
app.register(valueToken<Mailer>('mailer'), Mailer);
// @ts-expect-error: For an object use an objectToken
app.register(Notifier, new Mailer());
// @ts-expect-error: For an object use an objectToken
app.register(Notifier, Mailer);
// @ts-expect-error: List the keys of its arguments
app.register(Notifier, Sms);
// @ts-expect-error: parameter of type 'Provider<Notify>
app.register(Notifier, (count: number) => void count);
// @ts-expect-error: use factory(needs, fn)
app.register(token<(id: number) => string>('find'), (db: Database) => (id: number) => String([db, id]));
// @ts-expect-error: For an object use an objectToken
app.register(Notifier, factory([], () => new Mailer()));
// @ts-expect-error: Not callable
app.register(Notifier, { useValue: console.log });
// @ts-expect-error: List the keys of its arguments
app.register(Users, SqlUsers);
// @ts-expect-error: parameter of type 'ObjectProvider<UserStore>
app.register(Users, Mailer);
// @ts-expect-error: 'useClass' does not exist
app.register(Users, { useClass: SqlUsers });
// @ts-expect-error: use factory(needs, fn)
app.register(Db, () => db);
// @ts-expect-error: Use a valueToken
app.register(objectToken<typeof http>('http'), http);
// @ts-expect-error: Await it
app.register(Db, Promise.resolve(db));
// @ts-expect-error: register(key, Class, [keys])
app.register(Users, [Db]);
// @ts-expect-error: use factory(needs, fn)
app.register(Db, fromScope);
// @ts-expect-error: for data use a valueToken
app.register('port', 8080);
// @ts-expect-error: For an object use an objectToken
app.register('mailer', new Mailer());
// @ts-expect-error: For an object use an objectToken
app.register('mailer', Mailer);
// @ts-expect-error: List the keys of its arguments
app.register('sms', Sms);
// @ts-expect-error: For an object use an objectToken
app.register('db', factory([Port], connect));
// @ts-expect-error: 'twice' does not exist
app.register({ twice: (n: number) => 2 * n });
// @ts-expect-error: parameter of type 'Key'
app.register(Symbol('db'), db);
// @ts-expect-error: List a key for each argument
app.register(SqlUsers, []);
// @ts-expect-error: is not assignable to type 'KeyOf<Database>'
app.register(SqlUsers, [Port]);
// @ts-expect-error: 'db' does not exist
app.register(SqlUsers, { db: Db });
// @ts-expect-error: 'Database' is not assignable to type 'KeyOf<Database>'
app.register(Users, SqlUsers, [db]);
// @ts-expect-error: List a key for each argument
app.register(Users, SqlUsers, []);
// @ts-expect-error: List a key for each argument
app.register(Users, SqlUsers, { db: Db });
// @ts-expect-error: Use factory(keys, fn, options)
app.register(Users, usersOf, [Db, Port]);
// @ts-expect-error: For options, use construct
app.register(Mailer, Mailer, { lifetime: 'scoped' });
// @ts-expect-error: Options go inside factory() or construct()
app.register(Db, factory([Port], connect), { lifetime: 'scoped' });

// Providers
// @ts-expect-error: Expected 2-3 arguments
factory(() => db);
// @ts-expect-error: Start with a list or a record of keys
factory(connect, [Port]);
// @ts-expect-error: Start with a list or a record of keys
factory(Port, connect);
// @ts-expect-error: number, collaborators_1: Database) =>
factory([Port, Db], usersOf);
// @ts-expect-error: (collaborators_0: Database) =>
factory([Db], usersOf);
// @ts-expect-error: 'number' is not assignable to type 'Key'
factory([8080], connect);
// @ts-expect-error: 'number' is not assignable to type 'Key'
factory({ port: 8080 }, ({ port }) => port);
// @ts-expect-error: (collaborators: Collaborators<{ readonly port
factory({ port: Port }, connect);
// @ts-expect-error: Property 'prot' does not exist
factory({ port: Port }, ({ prot }) => prot);
// @ts-expect-error: 'typeof SqlUsers' is not assignable
factory([Db], SqlUsers);
// @ts-expect-error: number | undefined) =>
factory([optional(Port)], connect);
// @ts-expect-error: is not assignable to type 'Lifetime
factory([Port], connect, { lifetime: 'request' });
// @ts-expect-error: 'scope' does not exist in type 'BuildOptions
factory([Port], connect, { scope: 'singleton' });
// @ts-expect-error: (instance: Database) => unknown
factory([Port], connect, { dispose: 'close' });
// @ts-expect-error: Write { args: [...] }
construct(SqlUsers, [Db]);
// @ts-expect-error: 'Database' is not assignable to type 'KeyOf<Database>'
construct(SqlUsers, { args: [db] });
// @ts-expect-error: List a key for each argument
construct(SqlUsers, { args: [] });
// @ts-expect-error: Pass a class
construct(new Mailer());
// @ts-expect-error: For a function, use factory
construct(connect, { args: [Port] });
// @ts-expect-error: Write lazy(() => key)
lazy(Notifier);
// @ts-expect-error: CallableOrObjectToken
lazy(() => Port);
// @ts-expect-error: MethodName<UserStore>
method(Users, 'fnid');
// @ts-expect-error: parameter of type '"send"'
method(new Mailer(), 'sned');
// @ts-expect-error: parameter of type 'Callable'
toFunction(new Mailer());
// @ts-expect-error: Start with a record of keys
injected([Db], (db, sql: string) => [db, sql]);

// Method objects and services
// @ts-expect-error: Use its static .call(...)
new Deliver('Mars');
// @ts-expect-error: parameter of type 'string'
Deliver.call(42);
// @ts-expect-error: 'fsat' does not exist
Deliver.call('Mars', { fsat: true });
// @ts-expect-error: Write .default(() => value)
option<number>().default(10);
// @ts-expect-error: Write .default(() => value)
option().default(10);
// @ts-expect-error: For a default, use .default(() => value)
option<number>(10);
// @ts-expect-error: Pass a schema
param('id');
// @ts-expect-error: KeyOrParamOrOption
MethodObject({ id: param });
// @ts-expect-error: KeyOrParamOrOption
MethodObject({ id: Number, retries: 3 });
// @ts-expect-error: This name is reserved
MethodObject({ call: param<string>() });
// @ts-expect-error: title: string
app.create(Report, {});
// @ts-expect-error: Only for a Service
app.create(Mailer);

// Using a container
// @ts-expect-error: use resolve
app.call(Port);
// @ts-expect-error: use resolve
app.call(Users, 'find', 1);
// @ts-expect-error: parameter of type 'number'
app.call('twice', '2');
// @ts-expect-error: parameter of type 'KeyIn<"deliver" | "twice">'
app.resolve(db);
// @ts-expect-error: the constraint 'KeyIn<"deliver" | "twice">'
app.resolve<Database>('db');
// @ts-expect-error: Property 'get' does not exist
app.get(Db);
// @ts-expect-error: Property 'register' does not exist on type 'Scope
scope.register(RequestId, 'abc');
// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
scope.provide(RequestId, 42);
// @ts-expect-error: Pass the token or the class itself
scope.provide('requestId', 'abc');
// @ts-expect-error: parameter of type 'UserStore'
scope.provide(Users, { find: () => 'ada' });
// @ts-expect-error: Expected 3 arguments
app.add(Rules, (n: number) => n > 0);
// @ts-expect-error: (n: number) => boolean
app.add(Rules, 'positive', (n: number) => n);
// @ts-expect-error: Only a group has members
app.add(Notifier, 'sms', () => {});
// @ts-expect-error: Use construct(Class, { args })
app.add(Stores, 'sql', SqlUsers);
// @ts-expect-error: Middleware<Notify>
app.wrap(Notifier, (text: string) => void text);
// @ts-expect-error: (inner: UserStore) => UserStore
app.wrap(Users, (inner) => void inner);
// @ts-expect-error: parameter of type 'Container
app.include(createContainer);
// @ts-expect-error: Expected 2 arguments
app.onStart(() => {});
// @ts-expect-error: Start with a record of keys
app.onStart([Db], () => {});
// @ts-expect-error: TimeLimit
void app.start(5000);
// @ts-expect-error: NothingProvides<Token<Notify>
complete(app);
// @ts-expect-error: NothingProvides<ObjectToken<Database>
complete(createContainer().register(Users, SqlUsers, [Db]));
// @ts-expect-error: register a provider for it
complete(createContainer().register(Users, factory([Db, Port], usersOf)));
// @ts-expect-error: parameter of type '"deliver" | "twice"'
complete(app.register(Notifier, console.log)).call('delvier', 'Mars');

// Context and fakes
// @ts-expect-error: Only a token or an objectToken can be substituted
void substitute(RequestId, 'abc', () => 1);
// @ts-expect-error: parameter of type 'UserStore'
void substitute(Users, { find: () => 'ada' }, () => 1);
// @ts-expect-error: parameter of type '() => unknown'
void substitute(Db, db, db.query(''));
// @ts-expect-error: Scope<object, boolean>
within(() => 1, scope);
// @ts-expect-error: (collaborators_0: () => number) =>
factory([current(Port)], connect);
// @ts-expect-error: use partial({ ... })
app.override(Users, { find: () => 'ada' });
// @ts-expect-error: use partial({ ... })
app.with(Config, { url: 'test' });
// @ts-expect-error: 'fynd' does not exist in type 'Members<UserStore>'
app.override(Users, partial({ fynd: () => 'ada' }));
// @ts-expect-error: Callable<(id: number) => string>
app.override(Users, stub({ find: 'ada' }));
// @ts-expect-error: use factory(needs, fn)
app.override(Users, recorder());
// @ts-expect-error: Not callable
app.override('twice', 4);
// @ts-expect-error: recorder(() => value)
recorder('ada');
// @ts-expect-error: "find" | "save"
spy(app, Users, 'fnid');
// @ts-expect-error: For a callable, use spy(app, key)
spy(app, Notifier, 'call');
// @ts-expect-error: parameter of type 'Container
spy(Users, 'find');
