// What a container does not do twice.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createContainer, factory, injected, lazy, optional, token, valueToken } from 'callwire';
import { substitute } from 'callwire/context';
import { expect } from 'chai';
import { Container as Inversify } from 'inversify';
import sinon from 'sinon';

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
