import {
  construct,
  createContainer,
  factory,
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
} from 'callwire';
import { partial, recorder, spy, stub } from 'callwire/testing';
import { exactly } from './support.js';

interface UserRepository {
  readonly limit: number;
  find(id: number): string;
  save(name: string): Promise<void>;
}
class SqlUsers implements UserRepository {
  readonly limit = 10;
  find(id: number) {
    return String(id);
  }
  async save() {}
}
abstract class Mailer {
  abstract send(text: string): boolean;
}
class Smtp extends Mailer {
  send() {
    return true;
  }
}
class SignUp {
  #users: UserRepository;
  constructor(users: UserRepository, mailer: Mailer) {
    this.#users = users;
    mailer.send('');
  }
  run(id: number) {
    return this.#users.find(id);
  }
}
class Find extends MethodObject({ id: param<number>(), mailer: Mailer }) {
  call() {
    exactly<Mailer>()(this.mailer);
    return String(this.id);
  }
}
class Sender extends Service({}) {
  send() {
    return true;
  }
}

const Users = objectToken<UserRepository>('users', { default: SqlUsers });
const Config = valueToken<{ port: number }>('config');
const Notify = token<(text: string) => void>('notify');
const app = createContainer()
  .register(Users, new SqlUsers())
  .register(Mailer, Smtp)
  .register(Smtp)
  .register(SignUp, [Users, Mailer])
  .register('run', method(SignUp, 'run'));

exactly<UserRepository>()(app.resolve(Users));
exactly<SignUp>()(app.resolve(SignUp));
exactly<Mailer | undefined>()(app.resolve(optional(Mailer)));
exactly<UserRepository>()(app.resolve(lazy(() => Users)));
exactly<string>()(app.call('run', 1));
exactly<(id: number) => string>()(app.resolve(method(Users, 'find')));
exactly<SqlUsers>()(app.resolve(objectToken('inferred', { default: new SqlUsers() })));
factory({ mailer: Mailer }, ({ mailer }) => exactly<Mailer>()(mailer));
construct(SignUp, { args: [SqlUsers, Smtp], lifetime: 'scoped' });
app.with(Mailer, { send: (text) => text === '' }).with(Mailer, Sender).with(Users, factory({}, () => new SqlUsers()));
app.createScope().provide(Mailer, new Smtp()).provide(Users, new SqlUsers());
Find.call(1, { mailer: new Smtp() });

app.register(SignUp, [
  // @ts-expect-error: 'typeof Mailer' is not assignable
  Mailer,
  // @ts-expect-error: ObjectToken<UserRepository>
  Users,
]);
// @ts-expect-error: Source has 1 element(s) but target requires 2
app.register(SignUp, [Users]);
// @ts-expect-error: 'typeof Sender' is not assignable
construct(SignUp, { args: [Users, Sender] });
// @ts-expect-error: 'typeof SqlUsers' is not assignable
app.register(Mailer, SqlUsers);
// @ts-expect-error: is not assignable
app.register(Users, 42);
// @ts-expect-error: does not satisfy the constraint 'object'
objectToken<number>('port');
// @ts-expect-error: '"fnid"' is not assignable
method(Users, 'fnid');
// @ts-expect-error: '"limit"' is not assignable
method(SqlUsers, 'limit');
// @ts-expect-error: 'typeof SignUp' is not assignable
app.call(SignUp);

app.override(Users, partial({ find: (id) => id.toFixed(), limit: 1 }));
app.override(Users, partial({ find: Find, save: recorder(async () => {}) }));
app.with(SignUp, stub({ run: { call: (id: number) => String(id) } })).with(Mailer, stub());
app.with(Config, partial({ port: 1 }));
app.override(Users, partial({
  // @ts-expect-error: 'fynd' does not exist in type 'Members<UserRepository>'
  fynd: () => 'ada',
}));
app.override(Users, stub({
  limit: 1,
  // @ts-expect-error: 'number' is not assignable to type 'string'
  find: () => 1,
}));

exactly<[text: string][]>()(spy(app, Notify).calls);
exactly<[id: number][]>()(spy(app, 'run').calls);
exactly<[id: number][]>()(spy(app, Users, 'find').calls);
exactly<[method: 'send', text: string][]>()(spy(app, Mailer).calls);
// @ts-expect-error: '"limit"' is not assignable
spy(app, Users, 'limit');

app.wrap(Users, (inner) => ({ limit: 0, save: inner.save, find: (id) => inner.find(id + 1) }));
app.wrap(Mailer, injected({ config: Config }, (_, inner: Mailer) => inner));
app.wrap(Config, async ({ port }) => ({ port: port + 1 }));
// @ts-expect-error: is not assignable
app.wrap(Users, () => new Smtp());

const Mailers = valueGroup<Mailer>('mailers');
const Finders = valueGroup<(id: number) => string>('finders');
app.add(Mailers, 'class', Smtp).add(Mailers, 'made', factory({}, () => new Smtp())).add(Mailers, 'given', new Smtp());
app.add(Finders, 'lambda', (id) => id.toFixed()).add(Finders, 'object', Find).add(Finders, 'method', method(Users, 'find'));
exactly<ReadonlyMap<string, Mailer>>()(app.resolve(Mailers));
// @ts-expect-error: 'typeof SqlUsers' is not assignable
app.add(Mailers, 'wrong', SqlUsers);
