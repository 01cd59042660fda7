import {
  CallwireError,
  createContainer,
  derived,
  factory,
  group,
  injected,
  MethodObject,
  objectToken,
  param,
  Service,
  token,
  valueToken,
} from 'callwire';
import { substitute, transactions } from 'callwire/context';
import { instrument } from 'callwire/opentelemetry';
import { forbidden, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import { turn } from '../support/async.js';
import { rejectionOf, thrownBy } from '../support/errors.js';

const framesOf = ({ stack, message }) =>
  stack
    .slice(stack.indexOf(message) + message.length)
    .trim()
    .split('\n');
const fail = () => {
  throw new Error('boom');
};
const failLater = () => turn().then(fail);

const Missing = token('missing');
const Db = objectToken('db', { default: {} });
const needing = (key, name) => valueToken(name, { default: factory({ key }, () => 1) });
class Greet extends MethodObject({ name: param(String) }) {
  call() {}
}
class Orders extends Service({ id: param(), missing: Missing }) {}

describe('the stack of an error of ours', () => {
  const mistakes = {
    'a missing provider, deep down': (app) => app.resolve(needing(needing(Missing, 'b'), 'a')),
    'a factory that throws': (app) =>
      app.resolve(needing(valueToken('b', { default: factory({}, fail) }), 'a')),
    'an argument of a method object': (app) => app.call(Greet),
    'the same, behind a name, a spy and tracing': (app) => (
      spy(app, Greet),
      instrument(app),
      app.register('greet', Greet).resolve('greet')()
    ),
    'the same, with no container': () => Greet.call(),
    'a service with no container': () => new Orders(1),
    'an injected function with no container': () => injected({ Missing }, fail)(),
    'a declaration': () => token(''),
    'a registration': (app) => app.register(Missing, 1),
    validation: (app) => app.register('orders', Orders).validate(),
    'a scope': (app) => app.createScope().provide(Db, {}),
    'a pick': (app) => app.resolve(derived(Db, () => 1)).member,
    'a stub': (app) => app.with(Db, stub()).resolve(Db).query(),
    'a forbidden call, as a callback': (app) =>
      [1].map(app.with(Missing, forbidden()).resolve(Missing)),
    'a group': (app) => ((All) => app.add(All, 'a', fail).call(All))(group('all')),
    'a replacement': () => substitute(Db, 1, fail),
  };
  for (const [name, mistake] of Object.entries(mistakes)) {
    it(`starts at the user's call: ${name}`, () => {
      const frames = framesOf(thrownBy(() => mistake(createContainer())));
      expect(frames[0]).to.include('stacks.test.ts').and.not.include(' new ');
      expect(frames).to.have.length.within(3, Error.stackTraceLimit);
    });
  }

  const Slow = valueToken('slow', { default: factory({}, failLater) });
  const closing = factory({}, () => ({}), { dispose: failLater });
  const waits = {
    'a factory that two others wait for': (app) =>
      app.register(needing(Slow, 'a')).register(needing(Slow, 'b')).start(),
    resolveAsync: (app) => app.resolveAsync(needing(Slow, 'a')),
    'a timeout': (app) =>
      app
        .register(
          Slow,
          factory({}, () => new Promise(() => {})),
        )
        .start({ timeout: 1 }),
    'a hook': (app) => app.onStart({}, failLater).start(),
    'a disposer': (app) => (app.register(Db, closing).resolve(Db), app.dispose()),
    'a stop function': async (app) => (await app.onStart({}, () => failLater).start()).dispose(),
    'a begin that ignores its work': (app) => app.call(transactions(Db, turn).Atomically, turn),
  };
  for (const [name, wait] of Object.entries(waits)) {
    it(`starts at the user's await: ${name}`, async () => {
      async function waiter() {
        await wait(createContainer());
      }
      expect(framesOf(await rejectionOf(waiter()))[0]).to.include('waiter');
    });
  }

  it('has the usual heading, can be replaced and cloned, and leaves the limit as it was', () => {
    const limit = Error.stackTraceLimit;
    const error = new CallwireError('CYCLE', 'First\n    at second (line.js:1:1)');
    expect(error.stack).to.match(
      /^CallwireError: First\n {4}at second \(line.js:1:1\)\n {4}at .*stacks.test.ts/,
    );
    expect(structuredClone(error).stack).to.equal(error.stack);
    error.stack = 'replaced';
    expect([error.stack, Object.keys(error), Error.stackTraceLimit]).to.eql([
      'replaced',
      ['code', 'path'],
      limit,
    ]);
  });

  it("has a subclass's name, and is not changed through an heir", () => {
    class Refusal extends CallwireError {
      #name = 'Refusal';
      get name() {
        return this.#name;
      }
    }
    const error = new Refusal('CYCLE', 'No');
    Object.create(error).stack = 'redacted';
    expect(error.stack).to.match(/^Refusal: No\n {4}at /);
  });

  it('is left as a custom formatter made it, if that has no frames', () => {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = ({ message }) => JSON.stringify({ message });
    const { stack } = new CallwireError('CYCLE', 'No');
    Error.prepareStackTrace = prepareStackTrace;
    expect(JSON.parse(stack)).to.eql({ message: 'No' });
  });

  it('has no frames if the program wants none', () => {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    const error = thrownBy(() => token(''));
    Error.stackTraceLimit = limit;
    expect(error.stack.trim()).to.equal(String(error));
  });
});
