// What a container does not do twice, and what it does not hold on to.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import {
  createContainer,
  factory,
  injected,
  lazy,
  objectToken,
  optional,
  token,
  valueToken,
} from 'callwire';
import { substitute } from 'callwire/context';
import { partial } from 'callwire/testing';
import { expect } from 'chai';
import { Container as Inversify } from 'inversify';
import sinon from 'sinon';
import { turn } from '../support/async.js';

const Url = valueToken('url', { default: 'real' });
const Thing = valueToken('thing');

describe('the wiring is read', () => {
  it('only once, until a key that it involves changes', () => {
    const thunk = sinon.stub().returns('other');
    const run = injected({ late: lazy(thunk) }, () => 1);
    const app = createContainer()
      .register('other', () => 1)
      .register('run', run)
      .wrap('run', (next) => next());
    for (const key of ['run', run, optional('run'), 'run']) app.call(key);
    app
      .register('unrelated', () => 1)
      .register(Thing, 1)
      .call('run');
    expect(thunk.callCount).to.equal(1);
    app.override(Url, 'fake');
    app.call('run');
    expect(thunk.callCount).to.equal(2);
  });

  it('again when a key that inversify provided is registered', () => {
    class Clock {}
    const inversify = new Inversify();
    inversify.bind(Clock).toConstantValue({});
    const app = createContainer({ inversify });
    app.resolve(Clock);
    expect(app.register(Clock).resolve(Clock)).to.be.instanceOf(Clock);
  });

  it('by inversify in a single call of get, even through middleware', () => {
    const get = sinon.spy(Inversify.prototype, 'get');
    using _ = { [Symbol.dispose]: () => get.restore() };
    // Each call of get() is one walk. A call that is still running has no return value yet.
    const walksIn = () => {
      const walks = get.getCalls().filter(({ returnValue }) => returnValue === undefined).length;
      return () => walks;
    };
    const over = (below) => factory({ below }, (needs) => needs.below);
    const app = createContainer().registerAll({
      a: over('b'),
      b: over('c'),
      c: factory({}, walksIn),
    });
    expect(app.wrap('c', (next) => next()).call('a')).to.equal(1);
  });
});

describe('closing reads', () => {
  const closable = (needs, lifetime) => factory(needs, () => () => 1, { lifetime, dispose() {} });
  async function readsOf(thunk, close) {
    thunk.resetHistory();
    await close();
    return thunk.callCount;
  }
  let thunk, app;
  beforeEach(() => {
    thunk = sinon.stub().returns('other');
    app = createContainer()
      .register('other', () => 1)
      .register('user', closable({ late: lazy(thunk) }));
  });

  it('no wiring for a single instance', async () => {
    app.resolve('user');
    expect(await readsOf(thunk, () => app.dispose())).to.equal(0);
  });

  it('the wiring once, however many instances there are', async () => {
    await app.registerAll({ a: closable({}), b: closable({}), c: closable({}) }).start();
    expect(await readsOf(thunk, () => app.dispose())).to.equal(1);
  });

  it("none of the singletons' wiring for a scope", async () => {
    const scoped = closable({ user: 'user' }, 'scoped');
    const scope = app.registerAll({ a: scoped, b: scoped }).createScope();
    for (const name of ['a', 'b']) scope.resolve(name);
    expect(await readsOf(thunk, () => scope.dispose())).to.equal(0);
  });
});

describe('a use of what is built', () => {
  it('takes resolveAsync no more steps at the top of a long chain than at its bottom', async () => {
    const app = createContainer().register('key 0', () => 1);
    for (let i = 1; i <= 20; i++) {
      app.register(
        `key ${i}`,
        factory({ below: `key ${i - 1}` }, async () => () => 1),
      );
    }
    await app.start();
    async function stepsFor(name) {
      let [steps, isDone] = [0, false];
      app.resolveAsync(name).finally(() => (isDone = true));
      for (; !isDone && steps < 1000; steps++) await null;
      return steps;
    }
    expect(await stepsFor('key 20')).to.equal(await stepsFor('key 0'));
  });

  it('does not read the async context for a key that was never substituted', async () => {
    const [Other, Send] = ['other', 'send'].map((name) => token(name, { default: () => name }));
    const app = createContainer();
    const uses = [app.resolve(Send), app.resolve(injected({}, () => 1))];
    await substitute(
      Other,
      () => 'fake',
      () => {
        const getStore = sinon.spy(AsyncLocalStorage.prototype, 'getStore');
        using _ = { [Symbol.dispose]: () => getStore.restore() };
        uses.forEach((use) => use());
        expect(getStore.callCount).to.equal(0);
      },
    );
  });
});

describe('a container lets the garbage collector free', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  async function isFreed(reference) {
    await turn();
    collect();
    return reference.deref() === undefined;
  }

  for (const [kind, dispose] of Object.entries({
    sync: () => undefined,
    async: async () => undefined,
  })) {
    it(`an instance built from a fake that has been restored, with a ${kind} disposer`, async () => {
      const app = createContainer().register(
        Thing,
        factory({ url: Url }, () => ({}), { dispose }),
      );
      const use = async () => {
        await using _ = app.override(Url, 'fake');
        return new WeakRef(app.resolve(Thing));
      };
      const first = await use();
      await use();
      expect([await isFreed(first), app.has(Thing)]).to.eql([true, true]);
    });

    it(`an instance that a closed scope built from a fake that is still in force, with a ${kind} disposer`, async () => {
      const app = createContainer().register(
        Thing,
        factory({ url: Url }, () => ({}), { dispose, lifetime: 'scoped' }),
      );
      app.override(Url, 'fake');
      const built = await (async () => {
        await using scope = app.createScope();
        return new WeakRef(scope.resolve(Thing));
      })();
      expect([await isFreed(built), app.has(Thing)]).to.eql([true, true]);
    });
  }

  it('the result of a fake factory that has been restored, and an injected function that was written inline', async () => {
    const app = createContainer();
    const use = () => {
      const inline = injected({}, () => 1);
      using _ = app.override(
        Thing,
        factory({}, () => ({})),
      );
      return [new WeakRef(app.resolve(Thing)), inline];
    };
    const [built] = use();
    const inline = new WeakRef(use()[1]);
    app.call(inline.deref());
    expect([await isFreed(built), await isFreed(inline), app.has(Url)]).to.eql([true, true, true]);
  });

  it('the result of an async factory that was built from a restored fake, and needs no closing', async () => {
    const app = createContainer().register(
      Thing,
      factory({ url: Url }, async () => ({})),
    );
    const use = async () => {
      await using _ = app.override(Url, 'fake');
      return new WeakRef(await app.resolveAsync(Thing));
    };
    const first = await use();
    await use();
    expect([await isFreed(first), app.has(Thing)]).to.eql([true, true]);
  });

  it('the replacement of a substitution that has ended, with a partial or without', async () => {
    const Db = objectToken('db', { default: { query() {} } });
    for (const app of [createContainer(), createContainer().with(Db, partial({ other: 1 }))]) {
      const replacement = new WeakRef({ name: 'tx' });
      await substitute(Db, replacement.deref(), () => app.resolve(Db).name);
      await substitute(Db, { name: 'next' }, () => app.resolve(Db).name);
      expect([await isFreed(replacement), app.has(Db)]).to.eql([true, true]);
    }
  });

  it('a restored fake that was built on the value that it replaced', async () => {
    const app = createContainer();
    const use = () => {
      const build = ({ real }) => `fake of ${real}`;
      using _ = app.override(Url, factory({ real: Url }, build));
      app.resolve(Url);
      return new WeakRef(build);
    };
    const first = use();
    use();
    expect([await isFreed(first), app.resolve(Url)]).to.eql([true, 'real']);
  });
});
