import {
  createContainer,
  injected,
  lazy,
  MethodObject,
  option,
  optional,
  param,
  Service,
  toFunction,
  token,
  valueToken,
} from 'callwire';
import * as v from 'valibot';
import { z } from 'zod';
import { exactly, parcel, type Parcel } from './support.js';

const Notifier = token<(pkg: Parcel) => void>('notifier');
const Port = valueToken<number>('port');
const app = createContainer();

class Deliver extends MethodObject({
  pkg: param<Parcel>(),
  copies: param<number>().at(1),
  carrier: option<string>(),
  note: option<string>().optional(),
  loud: option().default(() => true),
  size: option().default(() => 'big'),
  fee: option<number>().default((self: { copies: number }) => self.copies * 2),
  notifier: Notifier,
  port: optional(Port),
}) {
  call(block?: (text: string) => string) {
    exactly<Parcel>()(this.pkg);
    exactly<number>()(this.copies);
    exactly<string | undefined>()(this.note);
    exactly<boolean>()(this.loud);
    exactly<string>()(this.size);
    exactly<(pkg: Parcel) => void>()(this.notifier);
    exactly<number | undefined>()(this.port);
    // @ts-expect-error: read-only property
    this.carrier = 'other';
    return block?.(this.carrier) ?? this.fee;
  }
}

exactly<string | number>()(Deliver.call(parcel, 1, { carrier: 'ups' }));
Deliver.call(parcel, 1, { carrier: 'ups', loud: false, size: 'small', note: undefined });
Deliver.call(parcel, 1, { carrier: 'ups', notifier: (pkg) => void pkg.to, port: 80 });
Deliver.call(parcel, 1, { carrier: 'ups', notifier: { call: () => undefined } });
Deliver.call(parcel, 1, { carrier: 'ups' }, (text) => text.toUpperCase());
exactly<string | number>()(app.call(Deliver, parcel, 1, { carrier: 'ups' }, (text) => text));

// @ts-expect-error: Expected at least 3 arguments, but got 2
Deliver.call(parcel, 1);
// @ts-expect-error: Property 'carrier' is missing
Deliver.call(parcel, 1, {});
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
Deliver.call(parcel, 'one', { carrier: 'ups' });
// @ts-expect-error: Did you mean to write 'note'?
Deliver.call(parcel, 1, { carrier: 'ups', nottte: 'x' });
// @ts-expect-error: '(count: number) => number' is not assignable
Deliver.call(parcel, 1, { carrier: 'ups', notifier: (count: number) => count });
// @ts-expect-error: 'notifier' does not exist
app.call(Deliver, parcel, 1, { carrier: 'ups', notifier: () => undefined });
// @ts-expect-error: Expected 1 arguments, but got 0
new Deliver();

class Forgetful extends MethodObject({ id: param<number>() }) {}
// @ts-expect-error: Property 'call' is missing in type 'Forgetful'
Forgetful.call(1);
// @ts-expect-error: 'typeof Forgetful' is not assignable
app.register('forgetful', Forgetful);

// @ts-expect-error: Property 'default' does not exist
MethodObject({ id: param<number>().default(() => 1) });
// @ts-expect-error: Property 'optional' does not exist
MethodObject({ id: param<number>().optional() });
// @ts-expect-error: This name is reserved
MethodObject({ call: option<number>() });
// @ts-expect-error: 'number' is not assignable
MethodObject({ id: 42 });
// @ts-expect-error: 'string' is not assignable to type 'number'
option<number>().default(() => 'one');
// @ts-expect-error: Property 'price' is missing
MethodObject({ tax: option().default((self: { price: number }) => self.price) });
option().default((self) => exactly<unknown>()(self.anything));

class Parse extends MethodObject({
  count: param(z.string().transform(Number)),
  day: option(v.pipe(v.string(), v.transform((text) => new Date(text)))),
  width: option(Number).default(() => '3'),
  words: option((text: string) => text.split(' ')).optional(),
}) {
  call() {
    exactly<number>()(this.count);
    exactly<Date>()(this.day);
    exactly<number>()(this.width);
    exactly<string[] | undefined>()(this.words);
  }
}
Parse.call('1', { day: '2000-01-01', words: 'a b' });
// @ts-expect-error: 'number' is not assignable to parameter of type 'string'
Parse.call(1, { day: '2000-01-01' });

class Double extends MethodObject({ n: param<number>(), by: option().default(() => 2) }) {
  call() {
    return this.n * this.by;
  }
}
exactly<number[]>()([1, 2].map(toFunction(Double)));
exactly<number[]>()([1, 2].map(app.resolve(Double)));
// @ts-expect-error: is not assignable
['one'].map(app.resolve(Double));

class Shifted extends Double.extend({ plus: option<number>() }) {
  override call() {
    return super.call() + this.plus;
  }
}
class Labelled extends Double.extend({ by: option<string>() }) {
  label() {
    exactly<string>()(this.by);
  }
}
class Tripled extends Double.extend({ by: option().default(() => 3), n: param<1 | 2>() }) {
  override call() {
    return String(super.call()).length;
  }
}
class Inherits extends Double {}
exactly<number>()(app.call(Tripled, 1));
// @ts-expect-error: '3' is not assignable
app.call(Tripled, 3);
// @ts-expect-error: 'string' is not assignable to parameter of type 'number'
app.resolve(Double)('one');
app.with(Double, (n, options) => n * (options?.by ?? 1));
exactly<number>()(Shifted.call(1, { plus: 1, by: 3 }));
exactly<number>()(app.call(Shifted, 1, { plus: 1 }));
exactly<number>()(Labelled.call(1, { by: 'three' }));
exactly<number>()(Inherits.call(1));
// @ts-expect-error: Property 'plus' is missing
app.call(Shifted, 1, {});
// @ts-expect-error: 'plus' does not exist
Double.call(1, { plus: 1 });

class Package extends Service({ origin: option<string>(), notifier: Notifier }) {
  deliver() {
    return this.origin;
  }
}
class Insured extends Package.extend({ value: option<number>() }) {
  override deliver() {
    return `${super.deliver()} ${String(this.value)}`;
  }
}
class Worker extends Service({ id: param<number>(), notifier: Notifier }) {
  constructor(id: string) {
    super(Number(id));
  }
}
class Bare extends Service({ notifier: Notifier }) {}
new Package({ origin: 'Earth', notifier: () => undefined });
exactly<Package>()(app.create(Package, { origin: 'Earth' }));
exactly<Package>()(app.resolve(Package)({ origin: 'Earth' }));
exactly<Insured>()(app.create(Insured, { origin: 'Earth', value: 1 }));
exactly<Worker>()(app.create(Worker, '1'));
exactly<Bare>()(app.create(Bare));
// @ts-expect-error: Property 'origin' is missing
new Package({});
// @ts-expect-error: 'notifier' does not exist
app.create(Package, { origin: 'Earth', notifier: () => undefined });
// @ts-expect-error: is not assignable to type 'never'
app.create(Bare, { notifier: () => undefined });

const announce = injected({ notifier: Notifier, port: Port }, ({ notifier, port }, pkg: Parcel) => {
  notifier(pkg);
  return port;
});
exactly<number>()(announce(parcel));
exactly<(pkg: Parcel) => number>()(app.resolve(announce));
// @ts-expect-error: Property 'prot' does not exist
injected({ port: Port }, ({ prot }) => prot);

class IsEven extends MethodObject({
  n: param<number>(),
  isOdd: lazy<(n: number) => boolean>(() => IsOdd),
}) {
  call(): boolean {
    return this.n === 0 || this.isOdd(this.n - 1);
  }
}
class IsOdd extends MethodObject({ n: param<number>(), isEven: IsEven }) {
  call(): boolean {
    return this.n !== 0 && this.isEven(this.n - 1);
  }
}
exactly<(pkg: Parcel) => void>()(app.resolve(lazy(() => Notifier)));
// @ts-expect-error: ValueToken<number>
lazy(() => Port);

class Page extends MethodObject({
  size: option(z.number().default(10)),
  from: option(z.number().default(0)).optional(),
  query: option(v.optional(v.string())),
  owner: option(async (id: number) => ({ id })).optional(),
}) {
  async call() {
    exactly<string | undefined>()(this.query);
    exactly<number>()(this.size);
    exactly<number>()(this.from);
    exactly<{ id: number } | undefined>()(this.owner);
  }
}
await Page.call();
class Coerced extends MethodObject({ n: option(z.coerce.number()) }) {
  call() {}
}
// @ts-expect-error: Expected at least 1 arguments
Coerced.call();
