import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  method,
  objectToken,
  optional,
  token,
  valueToken,
} from 'callwire';
import { isolate, partial, spy } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

const Send = token('send', { default: () => 'real' });

for (const Key of [objectToken('users'), valueToken('users'), class Users {}]) {
  describe(`a decorator that patches its inner object, under ${Key.kind ?? 'a class key'}`, () => {
    let app, patch;
    beforeEach(() => {
      patch = sinon.spy((inner) => {
        const find = inner.find.bind(inner);
        return Object.assign(inner, { find: () => `patched ${find()}` });
      });
      const users = factory({ send: Send }, () => ({ find: () => 'real', add: () => 'real' }));
      app = createContainer().register(Key, users).wrap(Key, patch).wrap(Key, patch);
    });
    const TWICE = 'patched patched real';

    for (const isBuilt of [true, false]) {
      it(`does not patch again for a partial or a spy, with the real object ${isBuilt ? 'built' : 'not built yet'}`, async () => {
        if (isBuilt) app.resolve(Key);
        const faked = app.with(Key, partial({ add: () => 'fake' })).resolve(Key);
        expect([faked.find(), faked.add()]).to.eql([TWICE, 'fake']);
        app.override(Key, partial({ add: () => 'fake' }));
        const { calls } = spy(app, Key);
        expect([app.resolve(Key).find(), calls]).to.eql([TWICE, [['find']]]);
        await app.restoreAll();
        expect([app.resolve(Key).find(), patch.callCount]).to.eql([TWICE, 2]);
      });
    }

    it('does not patch again after a fake that was in force when it first ran', async () => {
      const other = app.override(
        Key,
        factory({ real: Key }, ({ real }) => ({ ...real })),
      );
      app.resolve(Key);
      await other.restore();
      const override = app.override(Send, () => 'fake');
      app.resolve(Key);
      await override.restore();
      expect(app.resolve(Key).find()).to.equal(TWICE);
    });

    it('patches a whole fake', () => {
      expect(
        app
          .with(Key, { find: () => 'fake' })
          .resolve(Key)
          .find(),
      ).to.equal('patched patched fake');
    });
  });
}

describe('a decorator that wraps its inner object', () => {
  const Users = objectToken('users');
  const louder = (inner) => ({ find: () => `${inner.find()}!` });

  it('goes around a partial, and is made once for each transient', () => {
    for (const lifetime of ['singleton', 'transient']) {
      const build = sinon.spy(() => ({ find: () => 'real' }));
      const app = createContainer()
        .register(Users, factory({}, build, { lifetime }))
        .wrap(Users, louder);
      const users = app.with(Users, partial({ find: () => 'fake' })).resolve(Users);
      expect([users.find(), build.callCount]).to.eql(['fake!', 1]);
    }
  });

  it('may pass on a value that is a promise, which is not awaited', () => {
    const promise = Promise.resolve();
    const Later = valueToken('later', { default: promise });
    const app = createContainer().wrap(Later, (inner) => inner);
    expect(app.resolve(Later)).to.equal(promise);
  });
});

describe('a spy', () => {
  it('keeps the cache of middleware on its key, and of a fake beneath it', () => {
    class Cache {
      calls = 0;
      call = (next) => (this.result ??= `${next()} ${++this.calls}`);
    }
    const send = sinon.stub().returns('real');
    const app = createContainer().register(Send, send).wrap(Send, Cache);
    app.call(Send);
    const watched = spy(app, Send);
    expect([app.call(Send), watched.calls, send.callCount]).to.eql(['real 1', [], 1]);
    app.override(Send, () => 'fake');
    app.call(Send);
    expect([spy(app, Send).calls, app.call(Send)]).to.eql([[], 'fake 1']);
  });

  it('does not close instances that were first built while it was active, nor does an empty partial', async () => {
    const Users = objectToken('users', { default: {} });
    const dispose = sinon.spy();
    const Shop = valueToken('shop', {
      default: factory({ send: Send, users: Users }, (n) => n, { dispose }),
    });
    const app = createContainer().wrap(
      Send,
      factory({}, () => (next) => next(), { dispose }),
    );
    spy(app, Send);
    app.override(Users, partial({}));
    const shop = app.resolve(Shop);
    await app.restoreAll();
    expect([app.resolve(Shop) === shop, dispose.callCount]).to.eql([true, 0]);
  });

  it('watches a held transient, and reports a method that the transient lacks', () => {
    const counter = (count = 0) => ({ next: () => ++count });
    const Ids = objectToken('ids', {
      default: factory({}, () => counter(), { lifetime: 'transient' }),
    });
    const app = createContainer();
    const ids = app.resolve(Ids);
    ids.next();
    const watched = spy(app, Ids, 'next');
    expect([ids.next(), watched.restore() && ids.next(), watched.calls]).to.eql([2, 3, [[]]]);
    spy(app, Ids, 'nxet');
    refuses(() => ids.next(), 'BUILD_FAILED', 'Did you mean "next"?');
  });

  it('on a decorator does not rebuild the instance that is already decorated', () => {
    const Decorate = token('decorate', { default: (inner) => ({ inner }) });
    const Text = valueToken('text', { default: 'text' });
    const app = createContainer().wrap(Text, Decorate);
    const decorated = app.resolve(Text);
    spy(app, Decorate);
    expect(app.resolve(Text)).to.equal(decorated);
  });

  it('does not put off the failure of a collaborator from the resolve to the call', () => {
    const Deliver = token('deliver', { default: injected({ send: Send }, ({ send }) => send()) });
    for (const isWatched of [false, true]) {
      const app = createContainer();
      if (isWatched) spy(app, Deliver);
      app.resolve(Deliver);
      app.override(Send, factory({}, sinon.stub().throws(new Error('down'))));
      refuses(() => app.resolve(Deliver), 'BUILD_FAILED', 'down');
    }
  });
});

describe('an optional need for a value that the scope has not been given', () => {
  it('is undefined through middleware, decorators, partials and spies', () => {
    const [User, Reply] = [objectToken, token].map((declare, i) =>
      declare(`key ${i}`, { default: fromScope() }),
    );
    const app = createContainer()
      .wrap(User, (inner) => inner)
      .wrap(Reply, (next) => next());
    app.override(User, partial({ name: 'fake' }));
    spy(app, Reply);
    const scope = app.createScope();
    expect([User, Reply].map((key) => scope.resolve(optional(key)))).to.eql([undefined, undefined]);
    expect(app.createScope().provide(User, {}).resolve(optional(User)).name).to.equal('fake');
  });
});

describe('a fake of method(key, name)', () => {
  it('reaches every place that uses the same method(key, name)', () => {
    const Users = objectToken('users', { default: { list: () => 'real' } });
    const known = () => createContainer().register(method(Users, 'list'));
    const app = known()
      .include(known())
      .register(method(Users, 'list'))
      .register('list', method(Users, 'list'));
    const held = app.resolve('list');
    app.override(method(Users, 'list'), () => 'fake');
    expect([held(), app.resolve(Users).list()]).to.eql(['fake', 'real']);
  });
});

describe('isolate', () => {
  const Log = token('log', { default: () => 'logged' });

  it("runs middleware that is an injected function, and forbids that middleware's needs", () => {
    const app = createContainer().wrap(
      Send,
      injected({ log: Log }, ({ log }, next) => `${log()} ${next()}`),
    );
    refuses(() => isolate(app, Send).call(Send), 'FORBIDDEN_CALL', '"log" was called');
    expect(
      isolate(app, Send)
        .with(Log, () => 'fake')
        .call(Send),
    ).to.equal('fake real');
  });

  it('forbids a method of a key until its object, or that method, is supplied', () => {
    const Users = objectToken('users', { default: { find: () => 'real' } });
    const show = injected({ find: method(Users, 'find') }, ({ find }) => find());
    const isolated = isolate(createContainer(), show);
    refuses(() => isolated.call(show), 'FORBIDDEN_CALL', '"users.find"');
    const supplied = [
      isolated.with(Users, { find: () => 'fake' }),
      isolated.with(method(Users, 'find'), () => 'fake'),
    ];
    expect(supplied.map((app) => app.call(show))).to.eql(['fake', 'fake']);
  });

  it('forbids middleware that is a token, by its name', () => {
    refuses(
      () => isolate(createContainer().wrap(Send, Log), Send).call(Send),
      'FORBIDDEN_CALL',
      '"log"',
    );
  });

  it('names an injected lambda by the field or the member that holds it', () => {
    const lambda = injected({}, () => 1);
    const outer = injected({ findUser: lambda }, ({ findUser }) => findUser());
    refuses(() => isolate(createContainer(), outer).call(outer), 'FORBIDDEN_CALL', '"findUser"');
    const All = group('all');
    expect(() => isolate(createContainer().add(All, 'audit', lambda), All).call(All))
      .to.throw(AggregateError)
      .with.nested.property('errors[0].message')
      .that.includes('"audit" was called');
  });
});
