// Delivers one package four ways. Run it with `npm start`.
import { createContainer, method, MethodObject, option, param, Service, token } from 'callwire';
import { recorder } from 'callwire/testing';

interface Parcel {
  readonly origin: string;
  readonly destination: string;
}

/** A courier that knows nothing of callwire. */
const PlanetExpress = {
  ship: 'Old Bessie',
  deliver(pkg: Parcel) {
    return `${this.ship} flew it from ${pkg.origin} to ${pkg.destination}`;
  },
};

class SmsNotifier {
  call(pkg: Parcel) {
    console.log(`  SMS: your package is on its way to ${pkg.destination}`);
  }
}

const Notifier = token<(pkg: Parcel) => void>('notifier', {
  default: (pkg) => console.log(`  Note: a package is leaving ${pkg.origin}`),
});
const Handler = token<(pkg: Parcel) => string>('handler', {
  default: method(PlanetExpress, 'deliver'),
});

class Package extends Service({
  origin: option<string>(),
  destination: option<string>(),
  notifier: Notifier,
  handler: Handler,
}) {
  deliver({ withNotification = true } = {}) {
    if (withNotification) this.notifier(this);
    return this.handler(this);
  }
}

class Deliver extends MethodObject({
  origin: param<string>(),
  destination: param<string>().at(1),
  withNotification: option().default(() => true),
  newPackage: Package,
}) {
  call() {
    const { origin, destination, withNotification } = this;
    return this.newPackage({ origin, destination }).deliver({ withNotification });
  }
}

console.log('With the defaults, and no container:');
console.log(' ', new Package({ origin: 'Earth', destination: 'Mars' }).deliver());

const app = createContainer()
  .register(Notifier, SmsNotifier)
  .register(Handler, (pkg) => `A drone dropped it on ${pkg.destination}`)
  .register('deliver', Deliver);
const pkg = app.create(Package, { origin: 'Earth', destination: 'Mars' });

console.log('With registered collaborators:');
console.log(' ', pkg.deliver());

console.log('By name, through a method object:');
console.log(' ', app.call('deliver', 'Earth', 'Venus', { withNotification: false }));

console.log('With a fake swapped into the package that is already built:');
const fake = recorder<(pkg: Parcel) => void>();
const override = app.override(Notifier, fake);
pkg.deliver();
console.log(`  No SMS went out, and the fake recorded ${fake.calls.length} call`);

console.log('Restored:');
await override.restore();
pkg.deliver();
