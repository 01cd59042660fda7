// What a container does not do twice, and what it does not hold on to.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createContainer, factory, injected, lazy, optional, valueToken } from 'callwire';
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
});
