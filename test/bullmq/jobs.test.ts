// What needs no Redis. test/integration/bullmq.test.ts has the real queue.
import { DelayedError, RateLimitError, UnrecoverableError } from 'bullmq';
import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  MethodObject,
  option,
  param,
  Service,
  valueToken,
} from 'callwire';
import { CurrentJob, jobData, JobSignal, processor, queued } from 'callwire/bullmq';
import { within } from 'callwire/context';
import { expect } from 'chai';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

/** Keeps jobs as BullMQ does: as JSON, written a moment later. */
function memoryQueue() {
  const jobs = [];
  const add = async (name, data, opts) => {
    await null;
    return { id: String(jobs.push({ name, opts, data: JSON.parse(JSON.stringify(data)) })) };
  };
  return { jobs, add };
}

class Ship extends MethodObject({ order: param(), express: option().default(() => false) }) {
  call() {
    return { ...this };
  }
}

describe('queued', () => {
  it('writes job data in format version 1, with the arguments as they were at the call', async () => {
    const [queue, order] = [memoryQueue(), { id: 1, note: undefined }];
    const enqueued = queued(queue, 'ship', { attempts: 2 })(order, undefined, [null, order]);
    order.id = 2;
    expect(await enqueued).to.equal('1');
    const data = { version: 1, args: [{ id: 1 }, null, [null, { id: 1 }]], omitted: [1] };
    expect(queue.jobs).to.eql([{ name: 'ship', opts: { attempts: 2 }, data }]);
  });

  const cycle = {};
  cycle.self = cycle;
  const lossy = [
    [() => 1, 'the function'],
    [new (class Order {})(), 'an instance of Order'],
    [new (class Orders extends Array {})(), 'an array'],
    [new Date(), 'an instance of Date'],
    [new Map(), 'an instance of Map'],
    [1n, 'a BigInt'],
    [NaN, 'NaN'],
    [-0, '-0'],
    [undefined, 'undefined'],
    [Symbol('s'), 'Symbol(s)'],
    [{ [Symbol('s')]: 1 }, 'some keys of an object'],
    [Object.assign([], { total: 0 }), 'some keys of an array'],
    [cycle, 'a cycle'],
    [JSON.parse('['.repeat(2000) + ']'.repeat(2000)), 'data nested so deeply'],
  ];
  for (const [value, what] of lossy) {
    it(`refuses ${what}, with its path`, async () => {
      const queue = memoryQueue();
      const enqueued = queued(queue, 'ship')(1, { items: [value] });
      const { path } = await rejects(enqueued, 'INVALID_ARGUMENTS', `lose ${what}`, 'Pass an id');
      expect([path.slice(0, 4), queue.jobs]).to.eql([['ship', 'argument 2', 'items', '0'], []]);
    });
  }

  it('takes its options from a function of the arguments', async () => {
    const queue = memoryQueue();
    await Promise.all(
      [1, 2].map((id) => queued(queue, 'ship', (id) => ({ jobId: `ship-${id}` }))(id)),
    );
    expect(queue.jobs.map(({ opts }) => opts.jobId)).to.eql(['ship-1', 'ship-2']);
    await rejects(queued(queue, 'ship', async () => ({}))(1), 'INVALID_DEFINITION', 'Promise');
  });

  it('needs a queue and a name', () => {
    refuses(() => queued('ship'), 'INVALID_DEFINITION', 'a BullMQ Queue');
    refuses(() => queued(memoryQueue(), Ship), 'INVALID_DEFINITION', 'The name of a job');
  });
});

describe('processor', () => {
  const closed = [];
  const Tx = valueToken('tx', {
    default: factory({ job: CurrentJob }, async ({ job }) => job.name, {
      lifetime: 'scoped',
      dispose: (name) => closed.push(name),
    }),
  });
  const app = createContainer().registerAll({
    ship: Ship,
    echo: (...args) => args,
    big: injected({ tx: Tx }, () => 1n),
    nested: injected({ tx: Tx, ship: Ship }, ({ ship }) => ship()),
    throwsNull: () => Promise.reject(null),
    unlisted: () => expect.fail('It ran'),
  });
  const run = processor(app, ['ship', 'echo', 'big', 'nested', 'throwsNull']);
  const job = (name, ...args) => ({ name, data: { version: 1, args } });

  it('reads job data in format version 1, which is stored in queues and must stay readable', async () => {
    const data = JSON.parse('{"version":1,"args":[null,{"__proto__":1},null],"omitted":[0]}');
    expect(await run({ name: 'echo', data })).to.eql([undefined, data.args[1], null]);
  });

  it('receives the arguments given to queued, also through map, and leaves omitted options omitted', async () => {
    const queue = memoryQueue();
    const ship = queued(queue, 'ship');
    await Promise.all([
      ship(1, undefined),
      ship(2, { express: undefined }),
      ...[{ id: 3 }].map(ship),
    ]);
    expect(await Promise.all(queue.jobs.map(run))).to.eql(
      [1, 2, { id: 3 }].map((order) => ({ order, express: false })),
    );
  });

  const hopeless = [
    [job('unlisted'), 'does not run "unlisted"'],
    [job('shipp'), 'Did you mean "ship"?'],
    [job('ship'), 'wrong number of arguments'],
    [{ name: 'ship', data: null }, 'is not { version, args }'],
    [{ name: 'ship', data: { version: 1, args: {} } }, 'Enqueue it with queued()'],
    [{ name: 'ship', data: { version: 1, args: [1], omitted: [0] } }, 'The data of the job'],
    [{ name: 'ship', data: { version: 2 } }, 'payload version 2'],
  ];
  for (const [each, advice] of hopeless) {
    it(`marks the job as unrecoverable: ${advice}`, async () => {
      const error = await rejectionOf(run(each));
      expect(error.name).to.equal('UnrecoverableError');
      expect(error.message).to.include(advice);
    });
  }

  it('lets BullMQ retry any error that the callable throws, and disposes the scope', async () => {
    closed.length = 0;
    expect((await rejectionOf(run(job('nested')))).name).to.equal('CallwireError');
    expect((await rejectionOf(run(job('throwsNull')))).message).to.equal('The job threw null');
    expect([await run(job('big')), closed]).to.eql([undefined, ['nested', 'big']]);
  });

  it("tells the job's own invalid arguments from those of a nested call, even if the classes share a name", async () => {
    const Inner = class a extends MethodObject({ id: param(), weight: option() }) {
      call = () => expect.fail('It ran');
    };
    const Outer = class a extends MethodObject({ id: param(), inner: Inner }) {
      async call() {
        return this.id === 'static' ? Inner.call(this.id) : this.inner(this.id);
      }
    };
    const plain = createContainer().register('outer', Outer);
    const pass = async (next, ...args) => next(...args);
    for (const container of [plain, plain.fresh().wrap('outer', pass).wrap(Outer, pass)]) {
      const nameOfError = async (...args) =>
        (await rejectionOf(processor(container, ['outer'])(job('outer', ...args)))).name;
      expect(await nameOfError()).to.equal('UnrecoverableError');
      expect(await nameOfError('injected')).to.equal('CallwireError');
      expect(await nameOfError('static')).to.equal('CallwireError');
    }
  });

  it('retries a job when a Service inside its method object refuses its arguments', async () => {
    class Label extends Service({ text: option() }) {}
    class Print extends MethodObject({ newLabel: Label }) {
      call() {
        return this.newLabel({});
      }
    }
    const print = processor(createContainer().register('print', Print), ['print']);
    await rejects(print(job('print')), 'INVALID_ARGUMENTS', 'Label: the option "text"');
    expect((await rejectionOf(print(job('print')))).name).to.equal('CallwireError');
  });

  it('reads empty data as no arguments, and reads the output of jobData even with extra properties', async () => {
    const results = [undefined, {}, jobData(), { ...jobData(1, undefined), step: 2 }].map((data) =>
      run({ name: 'echo', data }),
    );
    expect(await Promise.all(results)).to.eql([[], [], [], [1, undefined]]);
    refuses(() => jobData(new Date()), 'INVALID_ARGUMENTS', 'an instance of Date');
  });

  it("passes on BullMQ's own errors from a factory, a group and a disposer", async () => {
    for (const signal of [
      new RateLimitError(),
      new UnrecoverableError('gone'),
      new DelayedError(),
    ]) {
      const fail = () => Promise.reject(signal);
      const [All, Mixed] = [group('all'), group('mixed')];
      const container = createContainer()
        .register('made', factory({}, fail, { lifetime: 'scoped' }))
        .register(
          'closed',
          factory({}, () => () => 1, { lifetime: 'scoped', dispose: fail }),
        )
        .add(All, 'a', fail)
        .add(Mixed, 'a', fail)
        .add(Mixed, 'b', () => JSON.parse('{'));
      const failureOf = (name) => rejectionOf(processor(container, [name])(job(name)));
      for (const name of ['made', 'closed', 'all']) expect(await failureOf(name)).to.equal(signal);
      expect(await failureOf('mixed')).to.be.instanceOf(AggregateError);
    }
  });

  it("passes on a subclass of one of BullMQ's errors from a factory or a disposer", async () => {
    class Gone extends UnrecoverableError {}
    class Later extends DelayedError {}
    for (const error of [new Gone(), new Later()]) {
      const fail = () => {
        throw error;
      };
      const container = createContainer().registerAll({
        build: factory({}, fail),
        close: factory({}, () => () => 1, { lifetime: 'scoped', dispose: fail }),
      });
      for (const name of container.names()) {
        expect(await rejectionOf(processor(container, [name])(job(name)))).to.equal(error);
      }
    }
  });

  it('gives each job its abort signal, or a signal that never aborts', async () => {
    const container = createContainer().register(
      'aborted',
      injected({ signal: JobSignal }, ({ signal }) => signal.aborted),
    );
    const process = processor(container, ['aborted']);
    expect([
      await process(job('aborted'), 'token', AbortSignal.abort()),
      await process(job('aborted')),
      ...(await Promise.all([job('aborted')].map(process))),
    ]).to.eql([true, false, false]);
    const own = createContainer().register('jobSignal', () => 'its own');
    expect(await processor(own, ['jobSignal'])(job('jobSignal'))).to.equal('its own');
  });

  it('lets the around option provide values, make the scope current, and act after the job', async () => {
    const Tenant = valueToken('tenant', { default: fromScope() });
    const tenantOf = injected({ tenant: Tenant }, ({ tenant }) => tenant);
    const container = createContainer().registerAll({
      who: async () => (await null, tenantOf()),
      ship: Ship,
    });
    const through = (around, name = 'who') =>
      processor(container, [name], { around })({ ...job(name), id: 'acme' });
    const around = async (scope, { id }, run) =>
      `${await within(scope.provide(Tenant, id), run)}, committed`;
    expect(await through(around)).to.equal('acme, committed');
    expect((await rejectionOf(through(around, 'ship'))).name).to.equal('UnrecoverableError');
    await rejects(
      through(() => 'forgot to run'),
      'INVALID_DEFINITION',
      'return run()',
    );
    await rejects(
      through((_scope, _job, run) => void run()),
      'NO_SCOPE',
    );
    refuses(() => processor(container, [], { around: 1 }), 'INVALID_DEFINITION', 'a function');
  });

  it('checks the job names as soon as it is created', () => {
    refuses(() => processor(app, ['shp']), 'UNKNOWN_NAME', 'Did you mean "ship"?');
    refuses(() => processor(app.fresh().register(Tx), ['tx']), 'NOT_CALLABLE', 'valueToken');
    refuses(() => processor(app, 'ship'), 'INVALID_ARGUMENTS', 'an array of names');
    refuses(() => processor(['ship']), 'INVALID_ARGUMENTS', 'a container');
  });
});
