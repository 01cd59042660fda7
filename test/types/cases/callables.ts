import { createContainer, method, MethodObject, param, send, toFunction, token, type Callable } from 'callwire';
import { exactly, parcel, type Parcel } from './support.js';

const Handler = token<(pkg: Parcel) => string>('handler');
const Notifier = token<(pkg: Parcel) => void>('notifier');
const app = createContainer();

class WithStatic {
  static call(pkg: Parcel) {
    return pkg.to;
  }
}
class InheritsStatic extends WithStatic {}
class WithMethod {
  call(pkg: Parcel) {
    return pkg.to;
  }
  other(count: number) {
    return count;
  }
}
class WithArrow {
  call = (pkg: Parcel) => pkg.to;
}
class WithApply {
  call(pkg: Parcel) {
    return pkg.to;
  }
  apply() {
    return true;
  }
}
class Deliver extends MethodObject({ pkg: param<Parcel>() }) {
  call() {
    return this.pkg.to;
  }
}
class Count extends MethodObject({ count: param<number>() }) {
  call() {
    return 'counted';
  }
}
class NoCall {
  run() {
    return 'ran';
  }
}
class Empty {}

app.override(Handler, (pkg) => pkg.to);
app.override(Handler, { call: (pkg: Parcel) => pkg.to });
app.override(Handler, {
  prefix: 'to ',
  call(pkg: Parcel) {
    return pkg.to;
  },
});
app.override(Handler, new WithMethod());
app.override(Handler, new WithApply());
app.override(Handler, WithStatic);
app.override(Handler, InheritsStatic);
app.override(Handler, WithMethod);
app.override(Handler, WithArrow);
app.override(Handler, Deliver);
app.override(Handler, method(new WithMethod(), 'call'));
app.override(Handler, method(WithStatic, 'call'));
app.override(Notifier, Handler);

// @ts-expect-error: 'number' is not assignable to type 'string'
app.override(Handler, () => 42);
// @ts-expect-error: is not assignable to parameter of type 'Provider<(pkg: Parcel) => string>'
app.override(Handler, (count: number) => String(count));
// @ts-expect-error: '(count: number) => undefined' is not assignable
app.override(Notifier, (count: number) => void count);
// @ts-expect-error: 'typeof NoCall' is not assignable
app.override(Notifier, NoCall);
// @ts-expect-error: 'typeof Empty' is not assignable
app.override(Notifier, Empty);
// @ts-expect-error: 'NoCall' is not assignable
app.override(Notifier, new NoCall());
// @ts-expect-error: 'typeof Count' is not assignable
app.override(Handler, Count);
// @ts-expect-error: is not assignable
app.override(Handler, Notifier);
// @ts-expect-error: is not assignable
app.override(Handler, 42);
// @ts-expect-error: 'typeof NoCall' is not assignable
app.register('name', NoCall);
// @ts-expect-error: is not assignable
app.override(Handler, method(new WithMethod(), 'other'));
// @ts-expect-error: '"cal"' is not assignable
method(new WithMethod(), 'cal');

type Handle = (pkg: Parcel) => string;
exactly<Handle>()(toFunction((pkg: Parcel) => pkg.to));
exactly<Handle>()(toFunction(new WithMethod()));
exactly<Handle>()(toFunction(WithStatic));
exactly<Handle>()(toFunction(WithMethod));
exactly<Handle>()(toFunction(WithArrow));
exactly<Handle>()(toFunction(Deliver));
declare const anyKind: Callable<Handle>;
exactly<string>()(toFunction(anyKind)(parcel));
exactly<string>()(app.register('any', anyKind).call('any', parcel));
exactly<(count: number) => number>()(method(new WithMethod(), 'other'));
// @ts-expect-error: 'typeof NoCall' is not assignable
toFunction(NoCall);

export class Mailer {
  send(text: string) {
    return text.length;
  }
  sender(): (text: string) => number {
    return method(this, 'send');
  }
}

interface User {
  sendSms(text: string): boolean;
}
declare const user: User;
token<(user: User, text: string) => boolean>('sms', { default: send('sendSms') });
exactly<boolean>()(send('sendSms')(user, 'hello'));
// @ts-expect-error: 'sendFax' is missing in type 'User'
token<(user: User, text: string) => void>('fax', { default: send('sendFax') });
// @ts-expect-error: 'number' is not assignable to type 'string'
token<(user: User, count: number) => void>('sms', { default: send('sendSms') });
