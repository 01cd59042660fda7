import { expect } from 'chai';
import fc from 'fast-check';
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
  name: fc.constantFrom('resolve', 'resolve', 'start', 'override', 'restore', 'settle', 'settle'),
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
      const causes = error.errors ?? [error.cause];
      const expected = error.code === 'DISPOSED' || causes.every((cause) => cause === FAILURE);
      if (!expected) this.unexpected.push(error.stack);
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

async function run(world, steps, fates, order, retry) {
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

  for (const { name, key } of steps) {
    if (name === 'settle') await chaos.settleOne();
    if (name === 'start') chaos.watch(app.start());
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

  await ledger.closedBy(() => {
    chaos.watch(scope.dispose().finally(() => chaos.watch(app.dispose())));
    return chaos.settleAll();
  });
  expect(ledger.stillOpen.map(({ label }) => label)).to.eql([]);
}

describe('factories and disposers that fail at random and settle in random order', () => {
  it('never hang, leave nothing open or unhandled, and succeed on a retry', async () => {
    const unhandled = [];
    const record = (reason) => unhandled.push(reason);
    const steps = fc.array(anyStep, { minLength: 3, maxLength: 20, size: 'max' });
    process.on('unhandledRejection', record);
    try {
      await fc.assert(fc.asyncProperty(soundWorld, steps, anyFates, anyOrder, fc.boolean(), run), {
        seed: 20261221,
        numRuns: Number(process.env.PROPERTY_RUNS ?? 600),
      });
    } finally {
      process.off('unhandledRejection', record);
    }
    expect(unhandled).to.eql([]);
  });
});
