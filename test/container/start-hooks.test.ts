import { createContainer, factory, fromScope, valueToken } from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

const Db = valueToken('db');
let log;
const note = (text) => () => void log.push(text);
const hook = (name) => () => (log.push(`start ${name}`), note(`stop ${name}`));
const never = () => new Promise(() => undefined);
const wire = () =>
  createContainer().register(
    Db,
    factory({}, async () => 'db', { dispose: note('close db') }),
  );

describe('onStart', () => {
  beforeEach(() => (log = []));

  it('runs hooks once and in order after building the singletons, and stops them in reverse before closing anything', async () => {
    const app = wire()
      .onStart({ db: Db }, async ({ db }, container) => {
        await turn();
        expect(container).to.equal(app);
        return hook(`a on ${db}`)();
      })
      .onStart({}, () => 'no stop function')
      .onStart({}, hook('b'));
    await Promise.all([app.start(), app.start()]);
    await app.onStart({}, hook('c')).start();
    await Promise.all([app.dispose(), app.dispose()]);
    expect(log).to.eql([
      'start a on db',
      'start b',
      'start c',
      'stop c',
      'stop b',
      'stop a on db',
      'close db',
    ]);
  });

  it('keeps the container and its scopes, old and new, working until every hook has stopped', async () => {
    const draining = gate();
    const app = await wire()
      .onStart({}, () => () => draining.promise)
      .start();
    const old = app.createScope();
    const disposed = app.dispose();
    await turn();
    expect([app, old, app.createScope()].map((place) => place.resolve(Db))).to.eql([
      'db',
      'db',
      'db',
    ]);
    expect(log).to.eql([]);
    draining.open();
    await disposed;
    refuses(() => old.resolve(Db), 'DISPOSED');
  });

  it('resumes from the hook that failed at the next start, and dispose stops the hooks before it', async () => {
    const flaky = sinon.stub().onFirstCall().throws(new Error('port in use'));
    const app = wire()
      .onStart({}, hook('a'))
      .onStart({}, function listen() {
        flaky();
      });
    const { path } = await rejects(app.start(), 'BUILD_FAILED', 'port in use');
    await (await app.start()).dispose();
    expect([path, flaky.callCount, log]).to.eql([['listen'], 2, ['start a', 'stop a', 'close db']]);
  });

  it("reports a failed stop function together with the disposers' failures, and runs the rest", async () => {
    const app = wire()
      .register(
        'bad',
        factory({}, () => () => 1, { dispose: () => Promise.reject('disposer') }),
      )
      .onStart({}, hook('a'))
      .onStart({}, () => () => Promise.reject('stop'));
    const { errors } = await rejectionOf((await app.start()).dispose());
    expect([errors, log]).to.eql([
      ['stop', 'disposer'],
      ['start a', 'stop a', 'close db'],
    ]);
    const alone = await createContainer()
      .onStart({}, () => () => JSON.parse('{'))
      .start();
    expect((await rejectionOf(alone.dispose())).errors).to.have.length(1);
  });

  it('stops the running hook and starts no other hook, if the container is disposed during start', async () => {
    const listening = gate();
    const app = wire()
      .onStart({}, () => listening.promise)
      .onStart({}, hook('b'));
    const started = rejects(app.start(), 'DISPOSED', 'The container is disposed, so "onStart()"');
    await turn();
    const disposed = app.dispose();
    await turn();
    listening.open(note('stop a'));
    await Promise.all([started, disposed]);
    expect(log).to.eql(['stop a', 'close db']);
  });

  it('runs a stop function once, before the disposers, even if the stop function calls dispose again', async () => {
    const app = wire().onStart({}, () => async () => {
      const again = app.dispose().then(note('disposed'));
      await turn();
      log.push(again && 'stopped');
    });
    await (await app.start()).dispose();
    await turn();
    expect(log).to.eql(['stopped', 'close db', 'disposed']);
  });

  it('retries a failed hook for a second start that was waiting for that hook', async () => {
    const listen = sinon
      .stub()
      .resolves()
      .onFirstCall()
      .callsFake(() => turn().then(() => JSON.parse('{')));
    const app = createContainer().onStart({}, listen);
    const outcomes = await Promise.allSettled([app.start(), app.start()]);
    expect([outcomes.map(({ status }) => status), listen.callCount]).to.eql([
      ['rejected', 'fulfilled'],
      2,
    ]);
  });

  it('hooks are carried over by fresh, while a copy runs only its own hooks', async () => {
    const app = wire().onStart({}, hook('original'));
    const copy = await app.with(Db, 'fake').onStart({}, hook('copy')).start();
    await copy.fresh().start();
    expect(log).to.eql(['start copy', 'start original', 'start copy']);
  });

  it("shows a hook's needs in the graph, and refuses scoped needs", () => {
    const app = createContainer().onStart({ db: Db }, hook('a'));
    refuses(() => app.validate(), 'INVALID_WIRING', 'onStart(db) → db');
    expect(app.graph().nodes.map(({ provider }) => provider)).to.have.members(['hook', null]);
    refuses(
      () => app.register(Db, fromScope()).validate(),
      'INVALID_WIRING',
      'CAPTIVE',
      'Create a scope in the hook',
    );
    refuses(() => app.onStart(hook('a')), 'INVALID_DEFINITION', 'a record of keys');
    refuses(() => app.onStart({}), 'INVALID_DEFINITION', 'a function');
  });
});

describe('a timeout', () => {
  let clock;
  beforeEach(() => {
    log = [];
    clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  });
  afterEach(() => clock.restore());

  const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
  async function outcomeOf(promise) {
    const [outcome] = await Promise.all([promise.catch((error) => error), clock.tickAsync(1000)]);
    expect(clock.countTimers(), 'timers left').to.equal(0);
    return outcome;
  }
  const codesIn = ({ errors }) => errors.map(({ code, path }) => `${code} ${path}`);

  it('applies to each factory, hook and disposer separately, and leaves no timer behind', async () => {
    const slow = (needs) => factory(needs, () => after(90, () => 1), { dispose: () => after(90) });
    const app = createContainer()
      .register('a', slow({}))
      .register('b', slow({ a: 'a' }))
      .onStart({}, () => after(90, () => after(90)));
    expect(await outcomeOf(app.start({ timeout: 100 }))).to.equal(app);
    expect(await outcomeOf(app.dispose({ timeout: 5000 }))).to.equal(undefined);
  });

  it('names the factory that timed out, closes its late result, and lets the factory be retried', async () => {
    const opening = gate();
    const connect = sinon.stub().resolves('second').onFirstCall().returns(opening.promise);
    const app = createContainer()
      .register(
        'api',
        factory(
          { db: Db },
          ({ db }) =>
            () =>
              db,
        ),
      )
      .register(
        Db,
        factory({}, () => connect(), { dispose: (db) => log.push(db) }),
      );
    const error = await outcomeOf(app.start({ timeout: 100 }));
    expect(error).to.deep.include({ code: 'TIMEOUT', path: ['api', 'db'] });
    expect(error.message).to.include('The factory of "db" took more than 100 ms');
    await app.start();
    opening.open('late');
    await turn();
    expect([log, app.call('api')]).to.eql([['late'], 'second']);
  });

  describe('of a factory that memoises its connection', () => {
    let app, opening, connect;
    beforeEach(async () => {
      opening = gate();
      connect = sinon.spy(async () => opening.promise);
      app = createContainer().register(
        Db,
        factory({}, connect, { dispose: (db) => log.push(`close ${db}`) }),
      );
      await outcomeOf(app.start({ timeout: 100 }));
    });

    it('keeps the connection open if it arrives during a retry', async () => {
      const started = app.start();
      await turn();
      opening.open('db');
      await started.then(turn);
      expect([app.resolve(Db), log]).to.eql(['db', []]);
      await app.dispose();
      expect(log).to.eql(['close db']);
    });

    it('keeps the connection that arrives before any retry', async () => {
      opening.open('db');
      await turn();
      expect([(await app.start()).resolve(Db), connect.callCount, log]).to.eql(['db', 1, []]);
    });

    it('closes the connection once if it arrives after dispose, although the factory ran twice', async () => {
      await outcomeOf(app.start({ timeout: 100 }));
      await app.dispose();
      opening.open('db');
      await turn();
      expect([connect.callCount, log]).to.eql([2, ['close db']]);
    });
  });

  it('does not let the late failure of one run fail the retry', async () => {
    const runs = [gate(), gate()];
    const waiting = [...runs];
    const app = createContainer().register(
      Db,
      factory({}, () => waiting.shift().promise),
    );
    await outcomeOf(app.start({ timeout: 100 }));
    const started = app.start();
    await turn();
    runs[0].fail(new Error('late'));
    await turn();
    runs[1].open('second');
    expect((await started).resolve(Db)).to.equal('second');
  });

  it("ends only its own caller's wait, for a factory and for a hook", async () => {
    const slow = sinon.spy(() => after(500, note('stopped')));
    const factories = createContainer().register('slow', factory({}, slow));
    const hooks = createContainer().onStart({}, slow);
    for (const [app, hurried] of [
      [factories, factories.with(Db, 1)],
      [hooks, hooks],
    ]) {
      const [patient, timed] = await outcomeOf(
        Promise.allSettled([app.start(), hurried.start({ timeout: 100 })]),
      );
      expect([patient.value === app, timed.reason.code]).to.eql([true, 'TIMEOUT']);
    }
    expect([slow.callCount, log]).to.eql([2, []]);
  });

  it('gives up on a factory when the only start that was waiting for it has failed', async () => {
    const fails = sinon
      .stub()
      .returns(() => 1)
      .onFirstCall()
      .rejects();
    const app = createContainer().registerAll({ a: factory({}, fails), b: factory({}, never) });
    await rejects(app.start(), 'BUILD_FAILED');
    expect((await outcomeOf(app.start({ timeout: 100 }))).code).to.equal('TIMEOUT');
    await app.dispose();
  });

  it('applies to a dispose that is already stuck, and a longer timeout does not extend it', async () => {
    const app = await wire()
      .register(
        'stuck',
        factory({ db: Db }, () => () => 1, { dispose: never }),
      )
      .onStart({}, () => never)
      .start();
    const calls = [
      app.dispose(),
      app.dispose({ timeout: 300 }),
      app.dispose({ timeout: 100 }),
      app.dispose({ timeout: 200 }),
    ];
    const error = await outcomeOf(Promise.any(calls).catch(({ errors }) => [errors, clock.now]));
    expect([new Set(error[0]).size, codesIn(error[0][0]), error[1], log]).to.eql([
      1,
      ['TIMEOUT onStart()', 'TIMEOUT stuck'],
      200,
      ['close db'],
    ]);
  });

  it('gives up on every factory that hangs, so that a later dispose with no timeout finishes', async () => {
    const app = wire()
      .register('a', factory({}, never))
      .register('b', factory({ db: Db }, never));
    expect((await outcomeOf(app.start({ timeout: 100 }))).code).to.equal('TIMEOUT');
    await app.dispose();
    expect(log).to.eql(['close db']);
  });

  it('makes a failed start wait for the other factories, whereas with no timeout start rejects at once', async () => {
    const failing = () =>
      createContainer()
        .register(
          'a',
          factory({}, () => Promise.reject(new Error('no'))),
        )
        .register('b', factory({}, never));
    await rejects(failing().start(), 'BUILD_FAILED');
    const app = failing();
    expect(await outcomeOf(app.start({ timeout: 100 }).catch(() => clock.now))).to.equal(100);
    await app.dispose();
  });

  it('names the hook that timed out, and stops that hook if it finishes late', async () => {
    const app = wire().onStart({ db: Db }, () => after(500, note('stopped')));
    expect(await outcomeOf(app.start({ timeout: 100 }))).to.deep.include({
      code: 'TIMEOUT',
      path: ['onStart(db)'],
    });
    expect(log).to.eql(['stopped']);
    expect((await outcomeOf(wire().onStart({}, never).start({ timeout: 1 }))).message).to.include(
      'The hook of',
    );
  });

  it('lets disposal continue past a hook, a stop function, a factory and a disposer that hang', async () => {
    const app = wire()
      .register(
        'stuck',
        factory({ db: Db }, () => () => 1, { dispose: never }),
      )
      .onStart({}, function server() {
        return never;
      })
      .onStart({}, function worker() {
        return never();
      });
    const started = rejects(app.start(), 'TIMEOUT', '"worker"');
    await turn();
    const Late = valueToken('late', {
      default: factory({}, () => after(900), { dispose: note('close late') }),
    });
    const waiting = rejects(app.resolveAsync(Late), 'TIMEOUT', '"late"');
    const error = await outcomeOf(app.dispose({ timeout: 100 }));
    await Promise.all([started, waiting]);
    expect(codesIn(error)).to.eql([
      'TIMEOUT worker',
      'TIMEOUT server',
      'TIMEOUT late',
      'TIMEOUT stuck',
    ]);
    expect(error.errors.map(({ message }) => message.split(' of ')[0])).to.eql([
      'The hook',
      'The stop function',
      'The factory',
      'The disposer',
    ]);
    expect(log).to.eql(['close db', 'close late']);
  });

  it('works on a scope', async () => {
    const scope = wire()
      .register(
        'tx',
        factory({}, () => () => 1, { lifetime: 'scoped', dispose: never }),
      )
      .createScope();
    scope.resolve('tx');
    expect(codesIn(await outcomeOf(scope.dispose({ timeout: 0 })))).to.eql(['TIMEOUT tx']);
  });

  it('may be Infinity and must be a number, while unrelated arguments, such as a signal name, are ignored', async () => {
    const app = createContainer().register(
      'slow',
      factory({}, () => after(500, () => 1)),
    );
    await rejects(app.start({ timeout: '5' }), 'INVALID_ARGUMENTS', 'The timeout of start()');
    await rejects(app.start({ timeOut: 5 }), 'INVALID_DEFINITION', 'Did you mean "timeout"?');
    refuses(() => app.dispose({ timeout: -1 }), 'INVALID_ARGUMENTS', 'milliseconds');
    expect(await outcomeOf(app.start({ timeout: Infinity }))).to.equal(app);
    await app.start({ status: 200 });
    await app.dispose('SIGTERM');
  });

  it('does not let the late failure of one run of a hook disturb the retry', async () => {
    const runs = [gate(), gate()];
    const waiting = [...runs];
    const app = createContainer().onStart({}, () => waiting.shift().promise);
    await outcomeOf(app.start({ timeout: 100 }));
    const started = app.start();
    await turn();
    runs[0].fail(new Error('late'));
    await turn();
    runs[1].open(note('stop'));
    await started;
    expect(log).to.eql([]);
    await app.dispose();
    expect(log).to.eql(['stop']);
  });

  it('closes a late result as soon as it arrives, if the container is closing by then', async () => {
    const [opening, closing] = [gate(), gate()];
    const app = createContainer()
      .register(
        'slow',
        factory({}, () => () => 1, { dispose: () => closing.promise }),
      )
      .register(
        Db,
        factory({}, () => opening.promise, { dispose: note('close db') }),
      );
    await outcomeOf(app.start({ timeout: 100 }));
    const disposing = app.dispose();
    await turn();
    opening.open('db');
    await turn();
    expect(log).to.eql(['close db']);
    closing.open();
    await disposing;
  });

  it('applies up to the longest delay that a timer can have, and a longer one means no limit', async () => {
    const LONGEST = 2 ** 31 - 1;
    const startWith = (timeout) =>
      createContainer()
        .onStart({}, never)
        .start({ timeout })
        .catch(({ code }) => log.push(`${code} ${timeout}`));
    startWith(LONGEST);
    startWith(LONGEST + 1);
    await turn();
    await clock.tickAsync(2 * LONGEST);
    expect(log).to.eql([`TIMEOUT ${LONGEST}`]);
  });
});
