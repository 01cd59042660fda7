import { createContainer, factory, fromScope, valueToken } from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

const Db = valueToken('db');
let log;
const note = (text) => () => void log.push(text);
const hook = (name) => () => (log.push(`start ${name}`), note(`stop ${name}`));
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
