import {
  createContainer,
  factory,
  group,
  injected,
  MethodObject,
  optional,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';
import * as GreeterModule from '../support/greeter-module.js';

describe('registering', () => {
  const Notify = token('notify', { default: () => 'default' });
  class Deliver extends MethodObject({ notify: Notify }) {
    call() {
      return this.notify();
    }
  }

  it('works in any order, and wins over a default', () => {
    const app = createContainer();
    expect(app.register('deliver', Deliver).register(Notify, () => 'registered')).to.equal(app);
    expect([app.call('deliver'), app.call('notify')]).to.eql(['registered', 'registered']);
  });

  it('without a provider makes the default known by name, even after it was used', () => {
    const app = createContainer();
    const notify = app.resolve(Notify);
    refuses(() => app.resolve('notify'), 'UNKNOWN_NAME');
    expect(app.register(Notify).resolve('notify')).to.equal(notify);
    refuses(() => app.register(token('bare')), 'MISSING_BINDING', '"bare"');
  });

  it('replaces the function that a class key resolves to, and tells apart classes with the same name', () => {
    const Twin = { Deliver: class extends Deliver {} }.Deliver;
    const app = createContainer().register(Deliver, () => 'replaced');
    expect([app.call(Deliver), app.call(Twin)]).to.eql(['replaced', 'default']);
  });

  it('reaches a held function whose optional key or name was missing before', () => {
    const Late = token('late');
    for (const [need, key] of [
      [Late, Late],
      ['named', 'named'],
    ]) {
      const app = createContainer();
      const look = injected({ late: optional(need) }, ({ late }) => late?.());
      const held = [app.resolve(look), app.with(Notify, () => 1).resolve(look)];
      app.register(key, () => 'here');
      expect(held.map((each) => each())).to.eql(['here', 'here']);
    }
  });

  it('treats names as plain text', () => {
    const app = createContainer();
    for (const name of ['constructor', '__proto__', 'toString']) {
      expect(app.has(name)).to.equal(false);
      refuses(() => app.call(name), 'UNKNOWN_NAME');
      expect(app.register(name, () => name).call(name)).to.equal(name);
    }
  });

  it('answers has() and names() without building anything', () => {
    const Db = valueToken('db');
    const app = createContainer()
      .register(
        'b',
        factory({}, () => expect.fail('It was built')),
      )
      .register('a', Deliver);
    expect(app.names()).to.eql(['b', 'a']);
    const keys = ['b', Notify, Deliver, Db, 'c', token('b', { default: () => 1 })];
    expect(keys.map((key) => app.has(key))).to.eql([true, true, true, false, false, false]);
    expect(app.register(Notify, () => 'in time').call('a')).to.equal('in time');
  });

  it('takes the callables of a module and skips its other exports', () => {
    const bundled = Object.defineProperties(
      {},
      { call: { get: () => () => 1, enumerable: true }, limit: { get: () => 1, enumerable: true } },
    );
    expect(createContainer().registerAll(GreeterModule).names()).to.eql(['call', 'shout']);
    expect(createContainer().registerAll(bundled).names()).to.eql(['call']);
  });

  it('registers every entry of a record, or none if any entry is refused', () => {
    const app = createContainer();
    refuses(() => app.registerAll({ good: () => 1, bad: 42 }), 'NOT_CALLABLE', '"bad"');
    refuses(() => app.registerAll(Promise.resolve({})), 'INVALID_ARGUMENTS', 'awaited');
    refuses(() => app.registerAll(new Date()), 'INVALID_ARGUMENTS', 'an instance of Date');
    expect(app.names()).to.eql([]);
  });

  describe('refuses, and leaves the container unchanged,', () => {
    const Port = valueToken('port', { default: 80 });
    const Absent = token('absent');
    const Server = valueToken('server', { default: factory({ a: optional(Absent) }, () => ({})) });
    const cases = [
      ['DUPLICATE', 'override() or with()', (app) => app.register('deliver', () => 1)],
      ['DUPLICATE', 'already registered', (app) => app.register(Port, 1)],
      ['DUPLICATE', 'where the token was meant', (app) => app.register('notify', () => 1)],
      ['DUPLICATE', 'loaded twice', (app) => app.resolve(token('notify', { default: () => 1 }))],
      ['DUPLICATE', 'two different tokens', (app) => app.override(token('deliver'), () => 1)],
      ['ALREADY_RESOLVED', 'its default', (app) => app.register(Notify, () => 1)],
      ['ALREADY_RESOLVED', 'its absence', (app) => app.register(Absent, () => 1)],
      ['UNKNOWN_NAME', 'Did you mean "deliver"?', (app) => app.call('delivre')],
      ['UNKNOWN_NAME', 'Register it first', (app) => app.override('unheardOf', () => 1)],
      ['UNKNOWN_NAME', 'Did you mean "port"?', (app) => app.with('Port', 1)],
      ['MISSING_BINDING', 'give the token a default', (app) => app.resolve(Absent)],
      ['INVALID_ARGUMENTS', 'import cycle', (app) => app.resolve(undefined)],
      ['INVALID_ARGUMENTS', 'but is 42', (app) => app.register(42, () => 1)],
      [
        'INVALID_ARGUMENTS',
        'the function max. Register a plain function',
        (app) => app.has(Math.max),
      ],
      ['INVALID_DEFINITION', 'not empty', (app) => app.register('', () => 1)],
      ['INVALID_DEFINITION', 'takes members', (app) => app.register(group('all'), () => 1)],
      ['NOT_CALLABLE', 'got undefined', (app) => app.register('new', undefined)],
      ['NOT_CALLABLE', 'got 1', (app) => app.override(Notify, 1)],
      ['NOT_CALLABLE', 'it is a valueToken', (app) => app.call('port')],
    ];
    for (const [code, advice, action] of cases) {
      it(`${code}: ${advice}`, () => {
        const app = createContainer().register('deliver', Deliver).register(Port);
        const [server, before] = [app.resolve(Server), app.graph()];
        app.call('deliver');
        refuses(() => action(app), code, advice);
        expect(app.graph()).to.eql(before);
        expect([app.call('deliver'), app.resolve(Server) === server]).to.eql(['default', true]);
      });
    }

    it('a resolve whose wiring is broken at an indirect need', () => {
      const Missing = valueToken('missing');
      const Both = valueToken('both', { default: factory({ n: Notify, m: Missing }, (n) => n) });
      const app = createContainer();
      refuses(() => app.resolve(Both), 'MISSING_BINDING', 'both → missing');
      app.register(Notify, () => 'in time').register(Missing, 1);
      expect(app.resolve(Both).n()).to.equal('in time');
    });
  });
});

describe('a container with several hundred tokens', () => {
  it('gives each its own value every time, before and after a fake', () => {
    const keys = Array.from({ length: 600 }, (_, index) =>
      valueToken(`key ${index}`, { default: index }),
    );
    const [app, numbers] = [createContainer(), [...keys.keys()]];
    const resolveAll = () => keys.map((key) => app.resolve(key));
    for (let round = 0; round < 3; round++) expect(resolveAll()).to.eql(numbers);
    app.override(keys.at(-1), 'fake');
    expect(app.resolve(keys.at(-1))).to.equal('fake');
  });
});
