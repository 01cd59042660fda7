import { createContainer, factory, fromScope, group, injected, token, valueToken } from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

describe('middleware', () => {
  const Greet = token('greet', { default: (name) => name });
  const tag = (label) => (next, name) => `${label}(${next(name)})`;

  it('wraps whatever provides the key, with the first middleware outermost', () => {
    const app = createContainer();
    const held = app.resolve(Greet);
    app.wrap(Greet, tag('a')).wrap(Greet, { call: tag('b') });
    const copy = app.with(Greet, () => 'copy').wrap(Greet, tag('c'));
    expect([held('Ann'), copy.call(Greet), copy.fresh().call(Greet)]).to.eql([
      'a(b(Ann))',
      'a(b(c(copy)))',
      'a(b(c(copy)))',
    ]);
    app.override(Greet, () => 'fake');
    expect(held('Ann')).to.equal('a(b(fake))');
  });

  it('does not rebuild the instance that it wraps', () => {
    let count = 0;
    const app = createContainer().register(
      'id',
      factory({}, () =>
        (
          (id) => () =>
            id
        )(++count),
      ),
    );
    expect([app.call('id'), app.wrap('id', tag('a')).call('id')]).to.eql([1, 'a(1)']);
  });

  it('with state is rebuilt when the key that it wraps is faked, so a cache keeps no result of a fake', () => {
    class Cache {
      call = (next) => (this.result ??= next());
    }
    const Deep = token('deep', { default: () => 'real' });
    const wire = () =>
      createContainer()
        .register(
          'read',
          injected({ deep: Deep }, ({ deep }) => deep()),
        )
        .wrap('read', Cache);
    for (const key of ['read', Deep]) {
      const app = wire();
      expect([app.with(key, () => 'fake').call('read'), app.call('read')]).to.eql(['fake', 'real']);
    }
    const app = wire();
    app.call('read');
    const override = app.override('read', () => 'fake');
    expect(app.call('read')).to.equal('fake');
    override.restore();
    app.override(Deep, () => 'not asked');
    expect([app.call('read'), app.graph().edges.some(({ label }) => label === 'wraps')]).to.eql([
      'real',
      false,
    ]);
  });

  it('that was awaited stays ready during an override, and may wrap a scoped key', async () => {
    const app = createContainer()
      .register('who', fromScope())
      .wrap(
        'who',
        factory({}, async () => tag('a')),
      );
    const scope = (await app.start()).createScope().provide('who', () => 'Ann');
    expect(scope.call('who')).to.equal('a(Ann)');
    app.override('who', () => 'fake');
    expect(scope.call('who')).to.equal('a(fake)');
  });

  for (const [kind, later] of Object.entries({
    'an async function': (make) => async () => make(),
    'a function that returns a promise': (make) => () => Promise.resolve(make()),
  })) {
    describe(`from ${kind}`, () => {
      const Deep = token('deep', { default: () => 'real' });
      const counting =
        (count = 0) =>
        (next) =>
          `${next()} ${++count}`;
      const wire = () =>
        createContainer()
          .register(
            'read',
            injected({ deep: Deep }, ({ deep }) => deep()),
          )
          .wrap('read', factory({}, later(counting)));

      it('is shared with a copy or an override, which then works at once', async () => {
        const app = await wire().start();
        const fakes = ['read', Deep].map((key) => app.with(key, () => 'fake').call('read'));
        const override = app.override('read', () => 'override');
        expect([...fakes, (await app.start()).call('read')]).to.eql([
          'fake 1',
          'fake 2',
          'override 3',
        ]);
        await override.restore();
        expect(app.call('read')).to.equal('real 4');
      });

      it('stays shared with a copy that has used it, when that copy is started later', async () => {
        const make = sinon.spy(() => tag('a'));
        const app = await createContainer()
          .wrap(Greet, factory({}, later(make)))
          .start();
        const copy = app.with(Greet, () => 'fake');
        copy.call(Greet);
        expect([(await copy.start()).call(Greet), make.callCount]).to.eql(['a(fake)', 1]);
      });

      it('is dropped when an override is restored, if it was first built during that override', async () => {
        const app = wire();
        const override = app.override('read', () => 'fake');
        expect((await app.start()).call('read')).to.equal('fake 1');
        await override.restore();
        expect((await app.start()).call('read')).to.equal('real 1');
      });

      it('is rebuilt for a copy that is started, and that copy shares it with its own copies', async () => {
        const app = await wire().start();
        const copy = await app.with(Deep, () => 'copy').start();
        const results = [copy, copy.with('read', () => 'inner'), app].map((each) =>
          each.call('read'),
        );
        expect(results).to.eql(['copy 1', 'inner 2', 'real 1']);
      });
    });
  }

  it('may be any provider, and may make the key scoped', () => {
    const User = valueToken('user', { default: fromScope() });
    const Sign = token('sign', {
      default: injected({ user: User }, ({ user }, next, text) => `${next(text)} from ${user}`),
    });
    const app = createContainer().wrap(Greet, Sign);
    expect(app.createScope().provide(User, 'Bo').call(Greet, 'hi')).to.equal('hi from Bo');
    expect(app.with(Sign, tag('fake')).call(Greet, 'hi')).to.equal('fake(hi)');
  });

  it('needs a key that something provides', () => {
    const app = createContainer();

    refuses(() => app.wrap(token('bare'), tag('a')).validate(), 'INVALID_WIRING', '"bare"');
  });

  it('keeps its state when a member is added later to the group that it wraps', () => {
    class Count {
      count = 0;
      call = () => ++this.count;
    }
    const All = group('all');
    const app = createContainer().wrap(All, Count).register(All);
    expect([app.call(All), app.add(All, 'a', () => 1).call(All)]).to.eql([1, 2]);
  });

  it('with state is shared with a copy that leaves the wrapped key alone', () => {
    class Count {
      calls = 0;
      call = () => ++this.calls;
    }
    const app = createContainer().wrap(Greet, Count);
    const copy = app.with(valueToken('unrelated'), 1);
    expect([copy.call(Greet), app.call(Greet), copy.call(Greet)]).to.eql([1, 2, 3]);
  });

  it('that is scoped, and was awaited in a scope, stays ready there during an override', async () => {
    const app = createContainer().wrap(
      Greet,
      factory({}, async () => tag('a'), { lifetime: 'scoped' }),
    );
    const greet = await app.createScope().resolveAsync(Greet);
    app.override(Greet, () => 'fake');
    expect(greet()).to.equal('a(fake)');
  });
});
