import { createContainer, factory, valueToken } from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejects } from '../support/errors.js';

const Db = valueToken('db');
let log;
const note = (text) => () => void log.push(text);
const never = () => new Promise(() => undefined);
const wire = () =>
  createContainer().register(
    Db,
    factory({}, async () => 'db', { dispose: note('close db') }),
  );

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
