// Law: each thing is closed once, and not while it is in use. fast-check's scheduler chooses the
// order in which factories, hooks, stop functions and disposers settle.
import { createContainer, derived, factory, fromScope, objectToken, valueToken } from 'callwire';
import { substitute, transactions } from 'callwire/context';
import { expect } from 'chai';
import fc from 'fast-check';
import sinon from 'sinon';
import { turn } from '../support/async.js';
import { unhandledDuring } from '../support/unhandled.js';
import { seeded } from './runs.js';

const LIMIT = 100;
const FAILURE = new Error('injected failure');
const oneOf = (text) => fc.constantFrom(...text.split(' '));

/** How one piece of the user's code behaves, and what it calls without awaiting. */
const anyConduct = fc.record({
  fate: oneOf('now later later later rejects throws'),
  calls: oneOf('nothing nothing nothing nothing nothing nothing nothing nothing dispose start'),
});
const anyResource = fc.record({
  form: oneOf('value object class'),
  needsPrevious: fc.boolean(),
  isMemoised: fc.boolean(),
  decorator: oneOf('none none none sibling heir spread proxy borrowed'),
});
const anySteps = fc.array(
  fc.record({
    name: oneOf(
      'start start start copy settle settle settle settle overrun overrun dispose borrow lend fake restore substitute transact',
    ),
    isTimed: fc.boolean(),
  }),
  { minLength: 4, maxLength: 20, size: 'max' },
);

class Run {
  things = [];
  faults = [];
  calls = [];
  overrides = [];
  /** The work of the user's code that has started and not finished. */
  running = new Set();
  isDisposing = false;
  mayCallBack = true;

  constructor({ scheduler, clock, resources, hooks, conducts }) {
    Object.assign(this, { scheduler, clock, conducts: [...conducts] });
    const run = this; // eslint-disable-line @typescript-eslint/no-this-alias
    this.Resource = class Resource {
      constructor(name, uses) {
        run.things.push((this.record = { name, uses, opened: 1, closed: 0 }));
      }
      [Symbol.asyncDispose]() {
        return run.close(this.record);
      }
    };
    this.app = createContainer();
    this.keys = [];
    resources.forEach((resource, index) => this.#register(resource, `resource ${index}`));
    for (let i = 0; i < hooks; i++)
      this.app.onStart({ ...this.keys }, (needs) => this.#serve(needs));

    this.connection = new this.Resource('connection', []);
    this.connection.record.opened = 0;
    this.Pooled = valueToken('pooled', {
      default: factory({}, () => (this.connection.record.opened++, this.connection), {
        lifetime: 'scoped',
      }),
    });
    this.Lent = valueToken('lent', { default: fromScope() });
  }

  #register({ form, needsPrevious, isMemoised, decorator }, name) {
    const { Resource } = this;
    const key = { value: valueToken, object: objectToken, class: () => class {} }[form](name);
    const last = this.keys.at(-1);
    const previous =
      last?.kind === 'objectToken' && isMemoised ? derived(last, (whole) => whole) : last;
    const needs = needsPrevious && previous ? { previous } : {};
    let memo;
    const connect = ({ previous }) => {
      const uses = previous ? [previous.record] : [];
      return this.work(name, uses, () => new Resource(name, uses));
    };
    // A memo would hand a fake's dependent to the real wiring, so only the first key has one.
    const build =
      isMemoised && !needs.previous ? async (inputs) => (memo ??= connect(inputs)) : connect;
    const outers = {
      sibling: (inner) => new (class extends Resource {})(`around ${name}`, [inner.record]),
      heir: (inner) => Object.create(inner),
      spread: (inner) => ({ ...inner }),
      proxy: (inner) => new Proxy(inner, {}),
      borrowed: (inner) => Object.assign(Object.create(Resource.prototype), inner),
    };
    this.app.register(key, factory(needs, build));
    if (decorator !== 'none')
      this.app.wrap(key, outers[decorator], decorator === 'borrowed' ? { dispose: false } : {});
    this.keys.push(key);
  }

  #serve(needs) {
    const uses = Object.values(needs).map(({ record }) => record);
    // What was built from a fake is closed when that is restored, whoever holds it.
    const lasting = this.wasFaked ? [] : uses;
    return this.work('hook', lasting, () => {
      const server = { name: 'server', uses: lasting, opened: 1, closed: 0 };
      this.things.push(server);
      return () => this.close(server);
    });
  }

  /** A piece of the user's code, which uses some things until it is done. */
  work(name, uses, done) {
    this.conducts.push(this.conducts.shift());
    const { fate, calls } = this.conducts.at(-1);
    const work = { name, uses, since: this.clock.now };
    this.running.add(work);
    if (calls !== 'nothing' && this.mayCallBack && this.calls.length < 30)
      this[calls]({ isTimed: false });
    const finish = () => {
      this.running.delete(work);
      if (fate === 'throws' || fate === 'rejects') throw FAILURE;
      return done();
    };
    return fate === 'now' || fate === 'throws'
      ? finish()
      : this.scheduler.schedule(Promise.resolve()).then(finish);
  }

  close(record) {
    if (++record.closed > record.opened) this.faults.push(`${record.name} is closed twice`);
    const users = [...this.running, ...this.things.filter(({ opened, closed }) => opened > closed)];
    const user = users.find(({ uses }) => uses.includes(record));
    // Once something has overrun, closing goes on without it.
    if (user && !this.hasOverrun) this.faults.push(`${record.name} is closed under ${user.name}`);
    return record.name === 'connection'
      ? undefined
      : this.work(`closing ${record.name}`, record.uses, () => undefined);
  }

  watch(name, isTimed, promise, check = () => undefined) {
    const call = { name, isTimed, isSettled: false };
    this.calls.push(call);
    const failed = (error) => {
      const reasons = error.errors ?? [error.cause ?? error];
      const mayTimeOut = isTimed || this.hasTimedDispose;
      const isExpected = (each) =>
        each === FAILURE || each.code === 'DISPOSED' || (each.code === 'TIMEOUT' && mayTimeOut);
      if (!reasons.every(isExpected))
        this.faults.push(`${name} failed: ${reasons.map(({ stack }) => stack)}`);
    };
    promise.then(check, failed).finally(() => (call.isSettled = true));
  }

  start({ isTimed }, app = this.app) {
    this.watch('start', isTimed, app.start({ timeout: isTimed ? LIMIT : undefined }), () => {
      if (this.isDisposing || this.wasFaked || this.wasSubstituted) return;
      const closed = this.keys
        .map((key) => app.resolve(key).record)
        .find((record) => record.closed);
      if (closed) this.faults.push(`start() gave ${closed.name}, which is closed`);
    });
  }

  copy(step) {
    if (!this.isDisposing) this.start(step, this.app.with(valueToken('unused'), 1));
  }

  dispose({ isTimed }) {
    this.isDisposing = true;
    this.hasTimedDispose ||= isTimed;
    this.watch('dispose', isTimed, this.app.dispose({ timeout: isTimed ? LIMIT : undefined }));
  }

  fake() {
    if (this.isDisposing || this.keys.length < 2) return;
    this.wasFaked = true;
    const key = this.keys.at(-1);
    const copyOf = (real) => ({ ...real, [Symbol.asyncDispose]: real[Symbol.asyncDispose] });
    this.overrides.push(
      this.app.override(
        key,
        factory({ real: key }, ({ real }) => copyOf(real)),
      ),
    );
  }

  restore() {
    if (this.overrides.length > 0) this.watch('restore', false, this.overrides.pop().restore());
  }

  /** Uses a decorated object for a while, with a replacement that must never be closed. */
  substitute(_step, run = substitute) {
    const key = this.keys.find(({ kind }) => kind === 'objectToken');
    if (!key || this.isDisposing) return;
    this.wasSubstituted = true;
    const replacement = new this.Resource('replacement', []);
    replacement.record.opened = 0;
    const work = async () => {
      await this.app.resolveAsync(key);
      return this.work('substituted work', [], () => undefined);
    };
    this.watch('substitute', false, run(key, replacement, work));
  }

  transact(step) {
    this.substitute(step, async (key, tx, work) => {
      this.atomically ??= transactions(key, (_pool, attempt, given) => attempt(given)).Atomically;
      return (await this.app.resolveAsync(this.atomically))(work, tx);
    });
  }

  async borrow() {
    if (this.isDisposing) return;
    await using scope = this.app.createScope();
    scope.resolve(this.Pooled);
  }

  async lend() {
    if (!this.isDisposing)
      await this.app.createScope().provide(this.Lent, this.connection).dispose();
  }

  async settle() {
    if (this.scheduler.count() > 0) await this.scheduler.waitNext(1);
  }

  async overrun() {
    this.hasOverrun ||=
      this.calls.some(({ isTimed, isSettled }) => isTimed && !isSettled) || this.hasTimedDispose;
    this.clock.tick(LIMIT);
    await turn();
  }

  /** First lets only time pass, which must end each call that has a limit. Then lets all work settle. */
  async finish() {
    const pending = (isTimed) =>
      this.calls.filter((call) => !call.isSettled && (!isTimed || call.isTimed));
    for (let i = 0; i < 30 && pending(true).length > 0; i++) await this.overrun();
    expect(pending(true), 'calls that ignore their timeout').to.eql([]);

    this.dispose({ isTimed: false });
    do await this.settle().then(turn);
    while (this.scheduler.count() > 0);
    expect(pending(false), 'calls that hang').to.eql([]);
    expect(this.faults, this.faults[0]).to.eql([]);
    expect(
      this.things.filter(({ opened, closed }) => opened > closed).map(({ name }) => name),
      'left open',
    ).to.eql([]);
    expect(this.clock.countTimers(), 'timers left').to.equal(0);
  }
}

describe('start and dispose, called at any moment, several times, and re-entrantly', () => {
  it('close each instance once and not while it is in use, and keep to their own timeouts', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    // Each resource keeps the record of the one before, and is rightly warned about.
    sinon.stub(process, 'emitWarning');
    const anyRun = fc.record({
      resources: fc.array(anyResource, { minLength: 1, maxLength: 3 }),
      hooks: fc.nat(2),
      conducts: fc.array(anyConduct, { minLength: 5, maxLength: 11 }),
    });
    const holds = async (drawn, steps, scheduler) => {
      clock.reset();
      const run = new Run({ ...drawn, scheduler, clock });
      const unhandled = await unhandledDuring(async () => {
        for (const step of steps) {
          await run[step.name](step);
          if (step.name !== 'start' || step.isTimed) await turn();
        }
        await run.finish();
      });
      expect(unhandled).to.eql([]);
    };
    await fc
      .assert(fc.asyncProperty(anyRun, anySteps, fc.scheduler(), holds), seeded(500))
      .finally(() => sinon.restore());
  });
});
