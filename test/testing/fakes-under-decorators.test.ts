import { createContainer, factory, objectToken, token, valueToken } from 'callwire';
import { partial, spy } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';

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
