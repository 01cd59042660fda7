import {
  createContainer,
  factory,
  group,
  injected,
  lazy,
  objectToken,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { turn } from '../support/async.js';

describe('the order of closing', () => {
  let closed;
  beforeEach(() => (closed = []));

  const service = (name, needs = {}, lifetime = 'singleton') =>
    factory(needs, () => Object.assign(() => name, { needs }), {
      lifetime,
      dispose: () => closed.push(name),
    });
  const object = (name, needs = {}) =>
    factory(needs, () => ({ name }), { dispose: () => closed.push(name) });
  async function orderAfter(place, ...keys) {
    for (const key of keys) place.resolve(key);
    await place.dispose();
    return closed;
  }

  it('of unrelated instances is the reverse of the order in which their builds finished', async () => {
    const slow = factory({}, async () => (await null, await null, () => 1), {
      dispose: () => closed.push('slow'),
    });
    const app = createContainer().registerAll({
      a: service('a'),
      b: service('b'),
      c: service('c'),
      slow,
    });
    const waiting = app.resolveAsync('slow');
    await null;
    for (const name of ['b', 'c', 'a']) app.resolve(name);
    await waiting;
    expect(await orderAfter(app)).to.eql(['slow', 'a', 'c', 'b']);
  });

  it('within a lazy cycle is also the reverse of the order in which the builds finished', async () => {
    const ring = (name, next) => service(name, { next: lazy(() => next) });
    const app = createContainer().registerAll({
      a: ring('a', 'b'),
      b: ring('b', 'c'),
      c: ring('c', 'a'),
    });
    expect(await orderAfter(app, 'b', 'a', 'c')).to.eql(['c', 'a', 'b']);
  });

  // In each of these, "user" is built first and still closes first.
  const Late = token('late');
  const user = (key = Late, lifetime) => service('user', { late: lazy(() => key) }, lifetime);
  const late = {
    'a default': () => {
      const WithDefault = token('late', { default: service('late') });
      return [createContainer().register('user', user(WithDefault)), WithDefault];
    },
    'a member': () => {
      const All = group('all');
      return [createContainer().register('user', user(All)).add(All, 'late', service('late')), All];
    },
    middleware: () => [
      createContainer()
        .register('user', user())
        .register(Late, () => 1)
        .wrap(Late, service('late')),
      Late,
    ],
    'a singleton behind another that needs no closing': () => [
      createContainer()
        .register('user', user())
        .register(
          Late,
          factory({ below: 'below' }, () => () => 1),
        )
        .register('below', service('late')),
      Late,
    ],
    'what is scoped': () => [
      createContainer()
        .register('user', user(Late, 'scoped'))
        .register(Late, service('late', {}, 'scoped'))
        .createScope(),
      Late,
    ],
    'a decorator': () => {
      const Thing = objectToken('thing', { default: {} });
      return [
        createContainer()
          .register('user', user(Thing))
          .wrap(Thing, () => ({ [Symbol.dispose]: () => closed.push('late') })),
        Thing,
      ];
    },
  };
  for (const [what, wire] of Object.entries(late)) {
    it(`follows a lazy need to ${what}`, async () => {
      const [place, key] = wire();
      expect(await orderAfter(place, 'user', key)).to.eql(['user', 'late']);
    });
  }

  it('follows a need to a default, even if a fake has since replaced that default', async () => {
    const Hidden = token('hidden', { default: service('late') });
    const app = createContainer().register('user', user(Hidden));
    app.resolve('user');
    app.resolve(Hidden);
    app.override(Hidden, () => 1);
    expect(await orderAfter(app)).to.eql(['user', 'late']);
  });

  it('does not follow a default that a registration has replaced', async () => {
    const Replaced = token('replaced', { default: injected({ b: 'b' }, () => 1) });
    const app = createContainer()
      .register(Replaced, () => 1)
      .registerAll({ a: service('a', { Replaced }), b: service('b') });
    expect(await orderAfter(app, 'a', 'b')).to.eql(['b', 'a']);
  });

  it('closes the users of a fake before the fake when it is restored, and does not reorder other keys', async () => {
    const Url = valueToken('url', { default: 'real' });
    for (const restore of [(override) => override.restore(), (_, app) => app.restoreAll()]) {
      closed.length = 0;
      const app = createContainer()
        .register(Late, () => 1)
        .register('user', user());
      const override = app.override(Late, service('fake', { url: Url }));
      app.resolve('user');
      app.resolve(Late);
      await restore(override, app);
      expect(closed).to.eql(['user', 'fake']);
    }
    closed.length = 0;
    const app = createContainer()
      .register(Late, () => 1)
      .register('first', service('first', { url: Url }));
    app.override(Url, 'fake');
    app.override(Late, service('second'));
    app.resolve('first');
    app.resolve(Late);
    await app.restoreAll();
    expect(closed).to.eql(['second', 'first']);
  });

  it('closes a fake before the instance that it wraps, even when that instance was built later', async () => {
    const Thing = objectToken('thing');
    const app = createContainer().register(Thing, object('first'));
    const [lower] = [object('lower'), object('upper', { real: Thing })].map((fake) =>
      app.override(Thing, fake),
    );
    const held = app.resolve(Thing);
    expect(held.name).to.equal('upper');
    await lower.restore();
    expect([held.name, closed]).to.eql(['upper', ['upper', 'lower']]);
    expect((await orderAfter(app)).slice(2)).to.eql(['upper', 'first']);
  });

  it('can be computed although a lazy need is broken, or a name is not registered', async () => {
    let key = 'b';
    const app = createContainer().registerAll({
      a: service('a', { b: lazy(() => key ?? JSON.parse('{')) }),
      b: service('b'),
    });
    app.resolve('a');
    app.resolve('b');
    key = undefined;
    expect(await orderAfter(app)).to.eql(['b', 'a']);
  });

  it('closes middleware before the key that it wraps, even if that key was built later', async () => {
    const slow = factory({}, async () => (await turn(), () => 1), {
      dispose: () => closed.push('wrapped'),
    });
    const app = createContainer().register(Late, slow).wrap(Late, service('middleware'));
    expect(await orderAfter(await app.start())).to.eql(['middleware', 'wrapped']);
  });

  it('closes middleware before its own lazy need', async () => {
    const app = createContainer()
      .register('wrapped', () => 1)
      .wrap('wrapped', user())
      .register(Late, service('late'));
    expect(await orderAfter(app, 'wrapped', Late)).to.eql(['user', 'late']);
  });

  it('follows the needs of singletons when a restored fake closes scoped instances too', async () => {
    const Url = valueToken('url', { default: 'real' });
    const app = createContainer()
      .register('user', user())
      .register(Late, service('late', { url: Url }))
      .register('request', service('request', { url: Url }, 'scoped'));
    const override = app.override(Url, 'fake');
    const scope = app.createScope();
    for (const key of ['user', Late, 'request']) scope.resolve(key);
    await override.restore();
    expect(closed).to.eql(['request', 'user', 'late']);
  });
});
