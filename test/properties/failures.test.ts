import { expect } from 'chai';
import fc from 'fast-check';
import sinon from 'sinon';
import { seeded } from './runs.js';
import { turn } from '../support/async.js';
import { Ledger } from './ledger.js';
import { needsScope, problemsOf } from './model.js';
import { wire } from './rig.js';
import { anyKey, anyWorld } from './worlds.js';

const soundWorld = anyWorld.filter((world) =>
  world.every(
    ({ spec, wrapped }, key) =>
      (spec.provider === 'missing' && !wrapped) || problemsOf(world, undefined, key).length === 0,
  ),
);
const anyStep = fc.record({
  name: fc.constantFrom(
    'resolve',
    'resolve',
    'start',
    'override',
    'restore',
    'settle',
    'settle',
    'hook',
    'overrun',
  ),
  key: anyKey,
});
const anyFates = fc.array(fc.constantFrom('now', 'later', 'later', 'throws', 'rejects'), {
  minLength: 8,
});
const anyOrder = fc.array(fc.nat(20), { minLength: 8 });

const FAILURE = new Error('injected failure');

/** Work that finishes only when the test says so, in the order that the test picks. */
class Chaos {
  failing = true;
  waiting = [];
  unsettled = new Set();
  unexpected = [];

  constructor(fates, order) {
    this.next = (list) => (list.push(list.shift()), list.at(-1));
    this.fates = [...fates];
    this.order = [...order];
  }

  /** Runs `done` at once or later, unless the work fails. */
  work(done) {
    const fate = this.failing ? this.next(this.fates) : 'later';
    if (fate === 'throws') throw FAILURE;
    if (fate === 'now') return done();
    return new Promise((resolve) => this.waiting.push(resolve)).then(() => {
      if (fate === 'rejects') throw FAILURE;
      done();
    });
  }

  watch(promise) {
    const watched = promise.catch((error) => {
      const isExpected = (each) => each === FAILURE || ['DISPOSED', 'TIMEOUT'].includes(each?.code);
      if (!isExpected(error) && !(error.errors ?? [error.cause]).every(isExpected))
        this.unexpected.push(error.stack);
    });
    this.unsettled.add(watched);
    watched.then(() => this.unsettled.delete(watched));
  }

  async settleOne() {
    this.waiting.splice(this.next(this.order) % (this.waiting.length || 1), 1)[0]?.();
    await turn();
  }

  async settleAll() {
    do await this.settleOne();
    while (this.waiting.length > 0);
    expect(this.unsettled.size, 'promises that hang').to.equal(0);
    expect(this.unexpected).to.eql([]);
  }
}

async function run(clock, world, steps, fates, order, retry, timeout) {
  const [chaos, ledger] = [new Chaos(fates, order), new Ledger()];
  const rig = wire(world, {
    onBuild(made, spec) {
      made.madeFrom = new Set(made.inputs);
      if (spec.lifetime === 'transient') return undefined;
      return chaos.work(() => void ledger.instances.push(made));
    },
    onDispose(made) {
      ledger.disposed(made);
      return chaos.work(() => undefined);
    },
  });
  const { app, tokens } = rig;
  const scope = rig.openScope(app, 'scope');
  const provided = [...world.keys()].filter((key) => world[key].spec.provider !== 'missing');
  const overrides = [];
  const fake = { label: 'fake', provider: 'factory', lifetime: 'singleton', needs: [] };

  const [started, stopped] = [[], []];
  /** Starts a server of its own at each try, as `chaos` allows. */
  function hook() {
    const server = {};
    const stop = () => {
      stopped.push(server);
      server.closedBefore = ledger.disposals.length;
      return chaos.work(() => undefined);
    };
    return chaos.work(() => void started.push(server))?.then(() => stop) ?? stop;
  }

  for (const { name, key } of steps) {
    if (name === 'hook') app.onStart({}, hook);
    if (name === 'overrun') clock.tick(100);
    if (name === 'settle') await chaos.settleOne();
    if (name === 'start') chaos.watch(app.start({ timeout }));
    if (name === 'restore' && overrides.length > 0) chaos.watch(overrides.shift().restore());
    if (!provided.includes(key)) continue;
    if (name === 'resolve') chaos.watch(scope.resolveAsync(tokens[key]));
    if (name === 'override') overrides.push(app.override(tokens[key], rig.providerFor(key, fake)));
  }

  if (retry) {
    chaos.watch(app.restoreAll());
    await chaos.settleAll();
    chaos.failing = false;
    for (const key of provided) chaos.watch(scope.resolveAsync(tokens[key]));
    await chaos.settleAll();
    for (const key of provided) {
      const place = needsScope(world, undefined, key) ? scope : app;
      expect(place.resolve(tokens[key])).not.to.equal(undefined);
    }
    chaos.failing = true;
  }

  let closedBeforeTheApp;
  const close = async () => {
    const closeApp = () => {
      closedBeforeTheApp = ledger.disposals.length;
      chaos.watch(app.dispose({ timeout }));
    };
    chaos.watch(scope.dispose({ timeout }).finally(closeApp));
    for (let i = 0; timeout && i < 3; i++) await turn().then(() => clock.tick(100));
    await chaos.settleAll();
  };
  // What is late closes whenever it arrives, so only a run without timeouts has an order to check.
  await (timeout ? close() : ledger.closedBy(close));
  expect(ledger.stillOpen.map(({ label }) => label)).to.eql([]);
  expect(clock.countTimers(), 'timers left').to.equal(0);
  expect(stopped).to.have.members(started);
  if (timeout) return;
  expect(stopped).to.have.ordered.members(started.toReversed());
  if (!steps.some(({ name }) => name === 'override')) {
    for (const { closedBefore } of stopped) expect(closedBefore).to.equal(closedBeforeTheApp);
  }
}

describe('factories, hooks and disposers that fail or time out at random, and settle in random order', () => {
  it('never hang, leave nothing open or unhandled, and succeed on a retry', async () => {
    const unhandled = [];
    const record = (reason) => unhandled.push(reason);
    const steps = fc.array(anyStep, { minLength: 3, maxLength: 20, size: 'max' });
    process.on('unhandledRejection', record);
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const anyTimeout = fc.constantFrom(undefined, 100);
    const inputs = [soundWorld, steps, anyFates, anyOrder, fc.boolean(), anyTimeout];
    try {
      await fc.assert(
        fc.asyncProperty(...inputs, (...drawn) => run(clock, ...drawn)),
        seeded(600, 20261221),
      );
    } finally {
      clock.restore();
      process.off('unhandledRejection', record);
    }
    expect(unhandled).to.eql([]);
  });
});
