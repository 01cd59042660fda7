import { createContainer, factory, injected, lazy, token, valueToken } from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejects } from '../support/errors.js';

describe('an async factory', () => {
  const [Db, Cache, Api] = ['db', 'cache', 'api'].map((name) => valueToken(name));

  it('that is the default of an otherwise unused token gives an error that advises registering the token', async () => {
    const Cache = valueToken('cache', { default: factory({}, async () => 'ready') });
    const app = await createContainer().start();
    const { message } = refuses(() => app.resolve(Cache), 'NOT_READY', 'register(Token)');
    expect(message).not.to.include('Await container.start()');
    expect((await app.register(Cache).start()).resolve(Cache)).to.equal('ready');
  });

  it('is not started by a synchronous resolve, whose error says what to await', async () => {
    const connect = sinon.stub().returns('connected');
    const app = createContainer()
      .register(
        Db,
        factory({}, async () => connect()),
      )
      .register(
        Api,
        factory({ db: Db }, ({ db }) => [db]),
      );
    refuses(() => app.resolve(Api), 'NOT_READY', 'api → db', 'container.start()');
    expect(connect.callCount).to.equal(0);
    expect(await app.resolveAsync(Api))
      .to.eql(['connected'])
      .and.equal(app.resolve(Api));
  });

  it('runs once however many callers wait, even if it is a plain function that returns a promise', async () => {
    const opening = gate();
    const connect = sinon.stub().returns(opening.promise);
    const part = sinon.stub();
    const Part = valueToken('part', { default: factory({}, part, { lifetime: 'transient' }) });
    const app = createContainer()
      .register(Db, factory({ part: Part }, connect))
      .register(
        Api,
        factory({ db: Db }, ({ db }) => db),
      );
    refuses(() => app.resolve(Api), 'NOT_READY');
    refuses(() => app.resolve(Api), 'NOT_READY');
    const waiting = [
      app.resolveAsync(Db),
      app.resolveAsync(Api),
      app.with(Cache, 1).resolveAsync(Db),
    ];
    opening.open('connected');
    expect(await Promise.all(waiting)).to.eql(['connected', 'connected', 'connected']);
    expect([connect.callCount, part.callCount]).to.eql([1, 1]);
  });

  it('runs in parallel with unrelated factories, and after the factories that it needs', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'Date'] });
    try {
      const slow = () => new Promise((resolve) => setTimeout(() => resolve(Date.now()), 100));
      const app = createContainer()
        .register(Api, factory({ db: Db, cache: Cache }, slow))
        .register(Db, factory({}, slow))
        .register(Cache, factory({}, slow));
      const started = app.start();
      await clock.runAllAsync();
      expect(await started).to.equal(app);
      expect([Db, Cache, Api].map((key) => app.resolve(key))).to.eql([100, 100, 200]);
    } finally {
      clock.restore();
    }
  });

  it("that fails rejects each caller with that caller's own path, and is retried", async () => {
    const cause = new Error('refused');
    const connect = sinon.stub().resolves('connected');
    connect.onFirstCall().callsFake(() => turn().then(() => Promise.reject(cause)));
    const app = createContainer()
      .register(Db, factory({}, connect))
      .register(
        Api,
        factory({ db: Db }, ({ db }) => db),
      );
    const errors = await Promise.all(
      [Db, Api].map((key) => rejects(app.resolveAsync(key), 'BUILD_FAILED', 'refused')),
    );
    expect(errors.map(({ path }) => path)).to.eql([['db'], ['api', 'db']]);
    expect(errors[1].cause).to.equal(cause);
    expect((await app.start()).resolve(Api)).to.equal('connected');
  });

  it('is awaited behind a lazy need and behind a transient', async () => {
    const Query = token('query', { default: factory({}, async () => () => 'row') });
    const Cursor = valueToken('cursor', {
      default: factory({ db: Db }, ({ db }) => db, { lifetime: 'transient' }),
    });
    const run = injected({ query: lazy(() => Query), cursor: Cursor }, (n) => n.query() + n.cursor);
    const app = createContainer().register(
      Db,
      factory({}, async () => 1),
    );
    refuses(app.resolve(run), 'NOT_READY', 'cursor → db');
    expect((await app.resolveAsync(run))()).to.equal('row1');
  });

  it('must be awaited again when a value below it is faked', async () => {
    const app = createContainer()
      .register(Db, 'real')
      .register(
        'query',
        factory(
          { db: Db },
          async ({ db }) =>
            () =>
              db,
        ),
      );
    const query = await app.resolveAsync('query');
    const override = app.override(Db, 'fake');
    refuses(query, 'NOT_READY');
    await app.start();
    expect(query()).to.equal('fake');
    override.restore();
    expect(query()).to.equal('real');
  });

  it('that is a default can be replaced by a registration until its result is handed out', async () => {
    const Slow = valueToken('slow', { default: factory({}, async () => 'default') });
    const User = valueToken('user', { default: factory({ slow: Slow }, ({ slow }) => slow) });
    refuses(
      injected({ slow: Slow }, () => 1),
      'NOT_READY',
      'without a container',
    );
    const [early, late] = [createContainer(), createContainer()];
    refuses(() => early.resolve(User), 'NOT_READY');
    expect(early.register(Slow, 'registered').resolve(User)).to.equal('registered');
    await late.resolveAsync(User);
    refuses(() => late.register(Slow, 'registered'), 'ALREADY_RESOLVED');
  });

  it('cannot be a transient', () => {
    const app = createContainer();
    app.register(
      Db,
      factory({}, () => Promise.reject(new Error('x')), { lifetime: 'transient' }),
    );
    refuses(() => app.resolve(Db), 'INVALID_DEFINITION', 'A transient cannot be async');
  });

  it('that is registered, or that decorates a default, gives an error that advises start', () => {
    const Plain = valueToken('plain', { default: 'plain' });
    const app = createContainer()
      .register(
        Db,
        factory({}, async () => 'db'),
      )
      .wrap(Plain, async (inner) => inner);
    for (const key of [Db, Plain]) {
      refuses(() => app.resolve(key), 'NOT_READY', 'Await container.start()');
    }
  });

  it('may be a plain function that returns the promise that it needs', async () => {
    const app = createContainer()
      .register(Cache, Promise.resolve('connected'))
      .register(
        Db,
        factory({ connecting: Cache }, ({ connecting }) => connecting),
      );
    expect((await app.start()).resolve(Db)).to.equal('connected');
  });
});

describe('start', () => {
  it('validates before it builds anything', async () => {
    const build = sinon.stub().returns(() => 1);
    const app = createContainer().register('a', factory({}, build)).register('b', token('missing'));
    await rejects(app.start(), 'INVALID_WIRING', '"missing"');
    expect(build.callCount).to.equal(0);
  });

  it('also builds keys that are registered while it is waiting', async () => {
    const [opening, build] = [gate(), sinon.stub().returns(() => 1)];
    const app = createContainer().register(
      'slow',
      factory({}, () => opening.promise),
    );
    const started = app.start();
    await turn();
    app.register('late', factory({}, build));
    opening.open(() => 1);
    await started;
    expect(build.callCount).to.equal(1);
  });

  it('builds every singleton, including those that scoped keys need, and nothing else', async () => {
    const built = [];
    const make = (name, lifetime, needs = {}) =>
      valueToken(name, { default: factory(needs, () => built.push(name), { lifetime }) });
    const app = createContainer()
      .register(make('scoped', 'scoped', { below: make('below', 'singleton') }))
      .register(make('transient', 'transient'))
      .register(make('singleton', 'singleton'));
    await app.start();
    expect(built).to.have.members(['below', 'singleton']);
  });

  it('builds nothing more after a factory has failed', async () => {
    const Thing = valueToken('thing');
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

  it('rejects with the failure that came first, even if that one lies deeper in the wiring', async () => {
    const [deep, shallow] = [gate(), gate()];
    const over = (below) => factory({ below }, () => () => 1);
    const started = createContainer()
      .registerAll({
        top: over('middle'),
        middle: over(valueToken('deep', { default: factory({}, () => deep.promise) })),
        shallow: factory({}, () => shallow.promise),
      })
      .start();
    await turn();
    deep.fail(new Error('first'));
    shallow.fail(new Error('second'));
    await rejects(started, 'BUILD_FAILED', 'first');
  });
});
