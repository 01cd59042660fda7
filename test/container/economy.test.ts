// What a container does not do twice, and what it does not hold on to.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  optional,
  token,
  valueToken,
} from 'callwire';
import { current, within } from 'callwire/context';
import { expect } from 'chai';
import { Container as Inversify } from 'inversify';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

const Url = valueToken('url', { default: 'real' });
const Thing = valueToken('thing');

describe('the wiring is read', () => {
  it('once, until something that it has met changes', () => {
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

  it('by inversify in one walk, through middleware too', () => {
    const walksIn = () => {
      const { stackTraceLimit } = Error;
      Error.stackTraceLimit = Infinity;
      const walks = new Error().stack.match(/ServiceResolutionManager\.get /g).length;
      Error.stackTraceLimit = stackTraceLimit;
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

describe('a container lets go of', () => {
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
    it(`what a restored fake built, with a ${kind} disposer`, async () => {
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

    it(`what a closed scope built from a fake that is still in force, with a ${kind} disposer`, async () => {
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

  it('a fake factory that is restored, and a function that was written inline', async () => {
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

describe('in a corner,', () => {
  const Id = valueToken('id', { default: fromScope() });

  it('a function that is held neither starts an async fake nor finds a scope for a scoped one', () => {
    const [app, Run, build] = [createContainer(), token('run', { default: () => 1 }), sinon.stub()];
    const held = app.resolve(Run);
    app.override(
      Run,
      factory({}, async () => build()),
    );
    refuses(held, 'NOT_READY');
    app.override(
      Run,
      injected({ id: Id }, () => 1),
    );
    expect([refuses(held, 'NO_SCOPE').path, build.callCount]).to.eql([
      ['run', 'injected', 'id'],
      0,
    ]);
  });

  it('a group passes on any refusal but a failed build at once', () => {
    const All = group('all');
    refuses(
      () =>
        createContainer()
          .add(
            All,
            'a',
            factory({}, async () => () => 1),
          )
          .resolve(All),
      'NOT_READY',
    );
  });

  it('start builds nothing more after a failure', async () => {
    const [opening, build] = [gate(), sinon.stub()];
    const app = createContainer()
      .register(
        Thing,
        factory({}, () => opening.promise),
      )
      .register('late', factory({ thing: Thing }, build))
      .register(
        'bad',
        factory({}, () => JSON.parse('{')),
      );
    await rejects(app.start(), 'BUILD_FAILED');
    opening.open(1);
    await turn();
    expect(build.callCount).to.equal(0);
  });

  it('a scope builds no transient for resolveAsync but the one that it gives', async () => {
    const build = sinon.stub().returns(1);
    await createContainer()
      .register(Thing, factory({}, build, { lifetime: 'transient' }))
      .createScope()
      .resolveAsync(Thing);
    expect(build.callCount).to.equal(1);
  });

  it('an absence stays one for a scope and its children, and a value reaches any depth', () => {
    const app = createContainer();
    const [bare, given] = [app.createScope(), app.createScope().provide(Id, 1)];
    const deep = given.createScope().createScope();
    expect([
      bare.resolve(optional(Id)),
      bare.resolve(optional(Id)),
      bare.createScope().resolve(optional(Id)),
    ]).to.eql([undefined, undefined, undefined]);
    expect([deep.resolve(Id), deep.resolve(Id)]).to.eql([1, 1]);
  });

  it('an optional current builds what is scoped, and a closed scope is named with no key', async () => {
    const app = createContainer().register(
      Thing,
      factory({}, () => 'built', { lifetime: 'scoped' }),
    );
    const scope = app.createScope();
    expect(within(scope, app.resolve(current(optional(Thing))))).to.equal('built');
    await scope.dispose();
    for (const use of [
      () => within(scope, app.resolve(current(Thing))),
      () => scope.createScope(),
    ]) {
      expect(refuses(use, 'DISPOSED').path).to.eql([]);
    }
  });

  it('disposers that are not async have all run when dispose returns, and a second call waits too', async () => {
    const [closed, closing] = [[], gate()];
    const closes = (name, dispose = () => void closed.push(name)) =>
      factory({}, () => () => name, { dispose });
    const app = await createContainer()
      .registerAll({ slow: closes('slow', () => closing.promise), a: closes('a'), b: closes('b') })
      .start();
    const calls = [app.dispose(), app.dispose()].map(rejectionOf);
    expect(closed).to.eql(['b', 'a']);
    closing.fail('stuck');
    const [first, second] = await Promise.all(calls);
    expect(second).to.equal(first);
  });

  it('a scope that is closing, and a copy whose original is, take nothing new', async () => {
    const closing = gate();
    const stuck = (lifetime) =>
      factory({}, () => () => 1, { lifetime, dispose: () => closing.promise });
    const app = createContainer().registerAll({ db: stuck('singleton'), tx: stuck('scoped') });
    const [scope, copy] = [app.createScope(), app.with(Url, 1)];
    for (const name of ['db', 'tx']) scope.resolve(name);
    const disposals = [scope.dispose(), app.dispose()];
    for (const place of [scope, copy]) refuses(() => place.resolve(Url), 'DISPOSED');
    closing.open();
    await Promise.all(disposals);
  });

  it("a factory's result is closed although it has the disposer of its first need", async () => {
    const closed = [];
    class File {
      [Symbol.dispose]() {
        closed.push(this);
      }
    }
    const app = createContainer()
      .register(File)
      .register(
        Thing,
        factory({ first: File }, () => new File()),
      );
    await (await app.start()).dispose();
    expect(closed).to.have.length(2);
  });

  it('middleware with state is the same one after a late member', () => {
    class Count {
      count = 0;
      call = () => ++this.count;
    }
    const All = group('all');
    const app = createContainer().wrap(All, Count).register(All);
    expect([app.call(All), app.add(All, 'a', () => 1).call(All)]).to.eql([1, 2]);
  });

  it('only the unknown names that are shown get a suggestion', () => {
    const app = createContainer();
    for (let i = 10; i < 32; i++)
      app.register(
        `name ${i}`,
        factory({ a: `nmae ${i}` }, () => 1),
      );
    const { problems } = refuses(() => app.validate(), 'INVALID_WIRING');
    expect(problems.filter(({ message }) => message.includes('Did you mean'))).to.have.length(20);
  });
});
