// A runner that resets its modules, or a dependency with a copy of its own, loads callwire twice.
import { cpSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as ours from 'callwire';
import { processor } from 'callwire/bullmq';
import { within } from 'callwire/context';
import { isolate, recorder } from 'callwire/testing';
import { expect } from 'chai';
import { inject, injectable, Container as Inversify } from 'inversify';
import { rejectionOf, thrownBy } from '../support/errors.js';
import { here, work } from './support/shell.js';

describe('with a second copy of the package', () => {
  let theirs, Notifier, Deliver;
  before(async () => {
    cpSync(`${here}node_modules/callwire`, `${work}second-copy`, { recursive: true });
    theirs = await import(pathToFileURL(`${work}second-copy/dist/index.js`).href);
    expect(theirs.token).not.to.equal(ours.token);

    Notifier = theirs.token('notifier', { default: (to) => `default ${to}` });
    Deliver = class Deliver extends theirs.MethodObject({ to: ours.param(), notifier: Notifier }) {
      call() {
        return this.notifier(this.to);
      }
    };
  });

  it("a container takes the other copy's tokens, providers and classes, and fakes reach them", async () => {
    const User = theirs.valueToken('user', { default: theirs.fromScope() });
    const greet = theirs.injected({ user: User, deliver: theirs.lazy(() => Deliver) }, (needs) =>
      needs.deliver(needs.user),
    );
    const sms = theirs.factory({}, async () => (to) => `sms ${to}`);
    const app = await ours.createContainer().register(Notifier, sms).registerAll({ greet }).start();
    const held = app.createScope().provide(User, 'Fry').resolve('greet');
    expect(held()).to.equal('sms Fry');

    const fake = recorder();
    app.override(Notifier, fake);
    held();
    expect(fake.calls).to.eql([['Fry']]);
  });

  it("a container builds a decorated class from the other copy's construct()", () => {
    class Courier {
      constructor(notifier, depot) {
        this.call = () => notifier(depot);
      }
    }
    inject(Notifier.id)(Courier, undefined, 0);
    inject('depot')(Courier, undefined, 1);
    injectable()(Courier);
    const inversify = new Inversify();
    inversify.bind('depot').toConstantValue('Earth');

    const app = ours.createContainer({ inversify }).register('courier', theirs.construct(Courier));
    expect(app.call('courier')).to.equal('default Earth');
  });

  it("the other copy's errors are CallwireErrors, and lookalikes are not", () => {
    class Mine extends ours.CallwireError {}
    const error = thrownBy(() => Deliver.call());
    const lookalike = Object.assign(new Error(), { name: 'CallwireError' });
    const values = [error, new Mine('CYCLE', ''), lookalike, null, 'text'];
    const instancesOf = (Class) => values.filter((value) => value instanceof Class);
    expect(instancesOf(ours.CallwireError)).to.eql(values.slice(0, 2));
    expect(instancesOf(Mine)).to.eql([values[1]]);
  });

  it("a job is not retried when the other copy's method object refuses its arguments", async () => {
    for (const { createContainer } of [ours, theirs]) {
      const run = processor(createContainer().register('deliver', Deliver), ['deliver']);
      const error = await rejectionOf(run({ name: 'deliver', data: { version: 1, args: [] } }));
      expect(error).to.include({ name: 'UnrecoverableError', code: 'INVALID_ARGUMENTS' });
    }
  });

  it("within reaches the other copy's classes", () => {
    const app = ours.createContainer().register(Notifier, (to) => `ours ${to}`);
    expect(within(app, () => Deliver.call('Fry'))).to.equal('ours Fry');
  });

  it('isolate says that the container is from another copy', () => {
    const error = thrownBy(() => isolate(theirs.createContainer(), Deliver));
    expect(error.code).to.equal('INVALID_ARGUMENTS');
    expect(error.message).to.include('another copy of callwire');
  });
});
