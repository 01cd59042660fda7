import { DelayedError, RateLimitError, UnrecoverableError } from 'bullmq';
import { context, propagation, SpanStatusCode, trace } from '@opentelemetry/api';
import {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-node';
import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  method,
  MethodObject,
  objectToken,
  param,
  token,
  valueToken,
} from 'callwire';
import { substitute } from 'callwire/context';
import { instrument } from 'callwire/opentelemetry';
import { partial, recorder, spy } from 'callwire/testing';
import { expect } from 'chai';
import { unhandledDuring } from '../support/unhandled.js';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf, thrownBy } from '../support/errors.js';

class Repository {
  #prefix = 'user';
  limit = 1;
  async find(id) {
    await turn();
    return `${this.#prefix} ${id}`;
  }
}
const Users = objectToken('users', { default: Repository });
const Notify = token('notify', { default: (text) => text });
class Deliver extends MethodObject({ id: param(), users: Users, notify: Notify }) {
  async call() {
    return this.notify(await this.users.find(this.id));
  }
}

describe('instrument', () => {
  const exporter = new InMemorySpanExporter();
  const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  let app;
  before(() => provider.register());
  after(() => [context, trace, propagation].forEach((api) => api.disable()));
  beforeEach(() => {
    exporter.reset();
    app = createContainer().register('deliver', Deliver);
  });

  /** Each finished span as the names from its root down. */
  function traces() {
    const spans = [...exporter.getFinishedSpans()];
    const pathOf = (span) => {
      const parent = spans.find(
        (other) => other.spanContext().spanId === span.parentSpanContext?.spanId,
      );
      return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
    };
    exporter.reset();
    return spans.map(pathOf);
  }
  const DELIVERY = ['deliver > users.find', 'deliver > notify', 'deliver'];

  it('nests a span for each call, including calls of held functions, until it is restored', async () => {
    const [deliver, { find }] = [app.resolve('deliver'), app.resolve(Users)];
    const handle = instrument(app);
    expect(await deliver(1)).to.equal('user 1');
    expect(traces()).to.eql(DELIVERY);
    await Promise.all([
      find(1),
      app.register('later', () => 1).call('later'),
      app.call(Deliver, 1),
    ]);
    expect(traces()).to.include.members(['users.find', 'later', 'Deliver > notify']);

    await handle.restore();
    {
      using _ = instrument(app);
    }
    await Promise.all([deliver(1), find(1)]);
    expect(traces()).to.eql([]);
  });

  it('reaches scopes, copies, groups, fakes and a transient that is held', async () => {
    let count = 0;
    app
      .register('reply', fromScope())
      .add(group('all'), 'a', Notify)
      .register(
        'next',
        factory(
          {},
          () =>
            (
              (id) => () =>
                id
            )(++count),
          { lifetime: 'transient' },
        ),
      );
    const next = app.resolve('next');
    await using _ = instrument(app);
    spy(app, Notify);
    app
      .createScope()
      .provide('reply', () => 1)
      .call('reply');
    expect([next(), app.call('all', 1), traces()]).to.eql([
      1,
      { a: 1 },
      ['reply', 'next', 'all > notify', 'all'],
    ]);
    await app.with(Users, partial({ find: () => 'fake' })).call('deliver', 1);
    expect(traces()).to.eql(DELIVERY);
  });

  it('adds no second span for an alias, even behind async middleware, and adds a span for each recursive call', async () => {
    const People = objectToken('people', { default: Users });
    const down = injected({ self: lazy(() => 'down') }, ({ self }, n) => n && self(n - 1));
    app
      .register('send', token('alias', { default: Deliver }))
      .register('down', token('inner', { default: down }));
    app.wrap('send', async (next, id) => (await turn(), next(id)));
    instrument(app);
    await app.call('send', 1);
    await app.resolve(People).find(1);
    app.call('down', 1);
    expect(traces()).to.eql([
      'send > users.find',
      'send > notify',
      'send',
      'people.find',
      'down > down',
      'down',
    ]);
  });

  it('passes arguments and results untouched, records neither, and ends when the promise settles', async () => {
    const [{ promise, open }, query] = [gate(), { then: () => expect.fail('It was awaited') }];
    instrument(app);
    expect([
      app.call(Notify, promise) === promise,
      app.call(Notify, query) === query,
      app.resolve(Users).limit,
    ]).to.eql([true, true, 1]);
    expect(traces()).to.eql(['notify']);
    open('secret');
    await promise;
    const [{ attributes, events, status }] = exporter.getFinishedSpans();
    expect([attributes, events, status.code]).to.eql([{}, [], SpanStatusCode.UNSET]);
  });

  it('records a failure, and passes it on', async () => {
    const error = new Error('no signal');
    app
      .register('throws', () => {
        throw error;
      })
      .register('rejects', () => Promise.reject({ secret: 1 }));
    instrument(app);
    expect([
      thrownBy(() => app.call('throws')) === error,
      await rejectionOf(app.call('rejects')),
    ]).to.eql([true, { secret: 1 }]);
    expect(
      exporter
        .getFinishedSpans()
        .map(({ status, events }) => [status.code, status.message, events[0].name]),
    ).to.eql([
      [SpanStatusCode.ERROR, 'no signal', 'exception'],
      [SpanStatusCode.ERROR, 'The call threw an object', 'exception'],
    ]);
  });

  it("never calls a promise's custom then method, such as a lazy query has", () => {
    class Query extends Promise {
      then = () => expect.fail('It ran');
    }
    class Inherited extends Promise {
      then() {
        expect.fail('It ran');
      }
    }
    instrument(app);
    for (const query of [new Query(() => 1), new Inherited(() => 1)]) {
      expect(app.call(Notify, query) === query).to.equal(true);
      const transient = factory({}, () => query, { lifetime: 'transient' });
      refuses(
        () => app.with(Notify, transient).resolve(Notify),
        'INVALID_DEFINITION',
        'cannot be async',
      );
    }
    expect(traces()).to.eql(['notify', 'notify']);
  });

  it('leaves a forgotten rejection unhandled, once, if an async function made it', async () => {
    const fail = async (reason) => Promise.reject(reason);
    class Fail extends MethodObject({ reason: param() }) {
      async call() {
        throw this.reason;
      }
    }
    class Mailer {
      call = fail;
    }
    const Failing = objectToken('failing', { default: { fail } });
    app.register(Mailer).registerAll({
      function: fail,
      object: { call: fail },
      class: Mailer,
      built: factory({}, () => fail),
      bound: method({ fail }, 'fail'),
      ofClass: method(Mailer, 'call'),
      ofObject: method(Failing, 'fail'),
      methodObject: Fail,
      injected: injected({}, async (_, reason) => fail(reason)),
      recorded: recorder(fail),
      wrapped: fail,
      asyncMiddleware: () => 1,
      spied: fail,
    });
    app
      .wrap('wrapped', (next, reason) => next(reason))
      .wrap('asyncMiddleware', async (_, reason) => fail(reason));
    spy(app, 'spied');
    spy(app, Failing);
    instrument(app);
    const names = app.names().slice(1);
    app.add(group('all'), 'member', fail);
    const unhandled = await unhandledDuring(async () => {
      for (const name of names) app.call(name, name);
      for (const name of names) await rejectionOf(app.call(name, 'handled'));
    });
    expect(unhandled).to.have.members(names);
    expect(await unhandledDuring(() => void app.call('all'))).to.have.length(1);
    expect(
      exporter.getFinishedSpans().every(({ status }) => status.code === SpanStatusCode.ERROR),
    ).to.equal(true);
  });

  it('keeps the async callers in the stack of an error', async () => {
    async function fail() {
      await turn();
      throw new Error('late');
    }
    const Failing = objectToken('failing', { default: { fail } });
    app.registerAll({
      fail,
      middle: injected({ failing: Failing }, async function middle({ failing }) {
        await failing.fail();
      }),
    });
    async function outermost(name) {
      await app.call(name);
    }
    instrument(app);
    for (const name of ['fail', 'middle']) {
      expect((await rejectionOf(outermost(name))).stack).to.include('at async outermost');
    }
    expect((await rejectionOf(outermost('middle'))).stack).to.match(/at async .*middle/);
  });

  it("gives a failure an error type, and records no argument from callwire's messages or from a thrown value", async () => {
    class OutOfStock extends Error {}
    instrument(app);
    thrownBy(() => app.call('deliver', 1, { hunter2: true }));
    app.register('raise', (thrown) => {
      throw thrown;
    });
    for (const thrown of ['hunter2', new OutOfStock(), new UnrecoverableError()])
      thrownBy(() => app.call('raise', thrown));
    const spans = exporter.getFinishedSpans();
    expect(spans.map(({ attributes }) => attributes['error.type'])).to.eql([
      'INVALID_ARGUMENTS',
      '_OTHER',
      'OutOfStock',
      'UnrecoverableError',
    ]);
    expect(JSON.stringify(spans.map(({ status, events }) => [status, events]))).not.to.include(
      'hunter2',
    );
  });

  it('does not record a delayed or rate-limited job as a failure', async () => {
    instrument(app.register('job', async (error) => Promise.reject(error)));
    for (const error of [new DelayedError(), new RateLimitError()])
      await rejectionOf(app.call('job', error));
    expect(exporter.getFinishedSpans().map(({ status, events }) => [status.code, events])).to.eql(
      Array(2).fill([SpanStatusCode.UNSET, []]),
    );
  });

  it('takes a tracer and a filter, and leaves the original of a copy alone', async () => {
    const copy = app.with(Notify, () => 1);
    instrument(copy, {
      tracer: provider.getTracer('shop'),
      filter: (name) => name !== 'users.find',
    });
    await Promise.all([app.call('deliver', 1), copy.call('deliver', 1)]);
    expect(exporter.getFinishedSpans()[0].instrumentationScope.name).to.equal('shop');
    expect(traces()).to.eql(['deliver > notify', 'deliver']);
  });

  it('refuses bad input', () => {
    refuses(
      () => instrument(app, { tracer: provider }),
      'INVALID_DEFINITION',
      'provider.getTracer(name)',
    );
    refuses(() => instrument(app, { filter: /users/ }), 'INVALID_DEFINITION', 'a function');
    refuses(() => instrument(app.createScope()), 'INVALID_ARGUMENTS', 'a container');
  });

  it('traces every call inside a substitution', async () => {
    const notify = app.resolve(Notify);
    await using _ = instrument(app);
    await substitute(
      Notify,
      () => 'fake',
      () => [notify(), notify()],
    );
    expect(traces()).to.eql(['notify', 'notify']);
  });

  it('asks the filter once for a key, and not at each call', async () => {
    const Member = token('member', { default: () => 1 });
    const Reply = token('reply', { default: fromScope() });
    const asked = [];
    await using _ = instrument(app, { filter: (name) => asked.push(name) });
    const reply = app
      .createScope()
      .provide(Reply, () => 1)
      .resolve(Reply);
    for (const call of [reply, reply, app.resolve(Member), app.resolve(Member)]) call();
    expect(asked).to.eql(['reply', 'member']);
  });

  it('asks the filter once in a substitution, and not at each call', async () => {
    const notify = app.resolve(Notify);
    const asked = [];
    await using _ = instrument(app, { filter: (name) => asked.push(name) });
    await substitute(
      Notify,
      () => 'fake',
      () => [notify(), notify()],
    );
    expect(asked).to.eql(['notify']);
  });

  it('leaves the value of a valueToken as it is', async () => {
    const settings = { read() {} };
    await using _ = instrument(app);
    expect(app.resolve(valueToken('settings', { default: settings })) === settings).to.equal(true);
  });
});
