import {
  construct,
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  MethodObject,
  optional,
  param,
  token,
  valueToken,
  type Container,
} from 'callwire';
import { forbidden, isolate, recorder } from 'callwire/testing';
import { exactly, parcel, type Parcel } from './support.js';

const Handler = token<(pkg: Parcel) => string>('handler', { default: (pkg) => pkg.to });
const Notifier = token<(pkg: Parcel) => void>('notifier');
const Port = valueToken<number>('port', { default: 80 });
const Host = valueToken<string>('host');
const Db = valueToken<{ close(): void }>('db');

exactly<(count: number) => string>()(
  createContainer().resolve(token('inferred', { default: (count: number) => String(count) })),
);
exactly<number>()(createContainer().resolve(valueToken('inferred', { default: 1 })));
exactly<string>()(
  createContainer().resolve(valueToken('made', { default: factory({}, () => String(1)) })),
);

class Deliver extends MethodObject({ pkg: param<Parcel>(), handler: Handler }) {
  call() {
    return this.handler(this.pkg);
  }
}
class Courier {
  readonly address: string;
  constructor(host: string, port: number) {
    this.address = `${host}:${String(port)}`;
  }
  call(pkg: Parcel) {
    return pkg.to;
  }
}

const app = createContainer()
  .register(Notifier, (pkg) => void pkg.to)
  .register(Port)
  .register(Host, factory({ port: Port }, ({ port }) => port.toFixed()))
  .register(Db, factory({}, async () => ({ close() {} }), { dispose: (db) => db.close() }))
  .register(Handler, factory({ host: Host }, ({ host }) => (pkg) => host + pkg.to))
  .register('deliver', Deliver)
  .register('double', (n: number) => n * 2)
  .register('alias', Handler)
  .register('courier', construct(Courier, { args: [Host, Port] }))
  .register('made', factory({}, () => (flag: boolean) => !flag))
  .register('port?', injected({ port: Port }, ({ port }) => port))
  .registerAll({ shout: (text: string) => text.toUpperCase(), again: Deliver });

exactly<string>()(app.call('deliver', parcel));
exactly<number>()(app.call('double', 2));
exactly<string>()(app.call('alias', parcel));
exactly<string>()(app.call('courier', parcel));
exactly<boolean>()(app.call('made', true));
exactly<number>()(app.call('port?'));
exactly<string>()(app.call('shout', 'hi'));
exactly<string>()(app.fresh().with('double', (n) => n).createScope().call('again', parcel));
exactly<unknown>()(app.call('anything else', 1, 2));
exactly<unknown>()(app.resolve('constructor'));
exactly<unknown>()(app.call('toString'));
exactly<number>()(app.resolve(Port));
exactly<number | undefined>()(app.resolve(optional(Port)));
exactly<Promise<number>>()(app.resolveAsync(Port));
export const widened: Container = app;

// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
app.call('double', 'two');
// @ts-expect-error: Expected 2 arguments, but got 1
app.call('deliver');
// @ts-expect-error: is not assignable
app.override('double', (text: string) => text);
// @ts-expect-error: ValueToken<number>
app.call(Port);
// @ts-expect-error: 'string' is not assignable
app.with(Port, 'eighty');
// @ts-expect-error: is not assignable
app.with(Port, Host);
// @ts-expect-error: 'string' is not assignable to type 'number
app.with(Port, factory({}, () => 'eighty'));
// @ts-expect-error: 'ValueToken<number>' is not assignable
construct(Courier, { args: [Port, Port] });
// @ts-expect-error: Source has 1 element(s) but target requires 2
construct(Courier, { args: [Host] });
// @ts-expect-error: Did you mean '"transient"'?
factory({}, () => 1, { lifetime: 'transiant' });
// @ts-expect-error: 'undefined' is not assignable
app.resolve(undefined);

app.with(Port, fromScope()).with(Notifier, fromScope());
app.createScope().provide(Port, 1).provide(Notifier, (pkg) => void pkg.to);
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
app.createScope().provide(Port, 'one');

const Rules = group<(n: number) => boolean>('rules');
const Observers = group<(pkg: Parcel) => Promise<number>>('observers');
app.add(Rules, 'even', (n) => n % 2 === 0).wrap(Rules, (next, n) => next(n + 1));
exactly<Record<string, boolean>>()(app.call(Rules, 1));
exactly<Record<string, number>>()(await app.call(Observers, parcel));
app.wrap(Handler, (next, pkg) => next(pkg).trim()).wrap('double', (next, n) => next(n) + 1);
// @ts-expect-error: 'string' is not assignable to type 'boolean'
app.add(Rules, 'wrong', () => 'yes');
// @ts-expect-error: 'number' is not assignable to type 'string'
app.wrap(Handler, () => 1);

const handler = recorder((pkg: Parcel) => pkg.to);
exactly<[pkg: Parcel][]>()(handler.calls);
exactly<[pkg: Parcel][]>()(recorder<(pkg: Parcel) => void>().calls);
exactly<[pkg: Parcel][]>()(recorder(new Courier('', 1)).calls);
exactly<[pkg: Parcel][]>()(recorder<(pkg: Parcel) => string>((pkg) => pkg.to).calls);
const untyped = recorder();
app.with(Handler, handler).with(Notifier, untyped).with(Notifier, recorder());
app.with(Handler, recorder((pkg) => pkg.to)).with(Handler, forbidden());
exactly<string>()(isolate(app, Deliver).call('deliver', parcel));
// @ts-expect-error: 'undefined' is not assignable to type 'string'
app.with(Handler, untyped);

{
  using _fake = app.override(Notifier, forbidden());
  await using _other = app.override(Port, 1);
  await using _scope = app.createScope();
  await using _copy = await app.with(Port, 2).start();
}
