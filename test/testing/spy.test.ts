import {
  createContainer,
  factory,
  injected,
  lazy,
  MethodObject,
  objectToken,
  param,
  token,
  valueToken,
} from 'callwire';
import { partial, recorder, spy } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

const Send = token('send', { default: () => 'real' });

const Prefix = token('prefix', { default: () => 'default' });
class Find extends MethodObject({ id: param(), prefix: Prefix }) {
  call() {
    return `${this.prefix()} ${this.id}`;
  }
}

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

describe('a spy on a callable', () => {
  const wire = () =>
    createContainer()
      .register('find', Find)
      .register(Prefix, () => 'registered');

  it("passes each call on, with the container's collaborators and later fakes", () => {
    const app = wire();
    const held = app.resolve('find');
    const [byName, byClass] = [spy(app, 'find'), spy(app, Find)];
    expect(held(1)).to.equal('registered 1');
    app.override(Prefix, () => 'fake');
    byName.restore();
    expect([held(2), byName.calls, byClass.calls]).to.eql(['fake 2', [[1]], [[1], [2]]]);
  });

  it('can be written by hand, while a lazy need still recurses', () => {
    const app = wire();
    app.override(
      Prefix,
      injected({ real: Prefix }, ({ real }) => `${real()}!`),
    );
    expect(app.call('find', 1)).to.equal('registered! 1');
    app.override(
      'find',
      injected({ self: lazy(() => 'find') }, ({ self }, n) => (n ? self(n - 1) : 'end')),
    );
    expect(app.call('find', 3)).to.equal('end');
  });

  it('is the advice in the CYCLE error for a fake that is made from its own key', () => {
    const Users = objectToken('users', { default: { find: () => 1, save: () => 2 } });
    const app = wire();
    const users = app.resolve(Users);
    const circular = [
      [Prefix, recorder(app.resolve(Prefix))],
      [Prefix, app.resolve(Prefix)],
      [Find, recorder(app.resolve('find'))],
      [Users, users],
      [Users, { ...users, save: () => 3 }],
      [Users, Object.create(users)],
      [Users, partial({ find: recorder(users.find) })],
    ];
    for (const [key, fake] of circular)
      refuses(() => app.override(key, fake), 'CYCLE', 'spy(container, key)');

    expect(app.with(Prefix, recorder(app.resolve(Prefix))).call(Prefix)).to.equal('registered');
    app.override('find', recorder(app.resolve(Find)));
    app.override(Users, partial({ find: users.save }));
    expect([app.call('find', 1), users.find()]).to.eql(['registered 1', 2]);
  });
});
