import { once } from 'node:events';
import * as bullmq6 from 'bullmq';
import * as bullmq5 from 'bullmq-5';
import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  MethodObject,
  option,
  valueToken,
} from 'callwire';
import { CurrentJob, jobData, JobSignal, processor, queued } from 'callwire/bullmq';
import { recorder } from 'callwire/testing';
import { expect } from 'chai';
import { startRedis } from './support/databases.js';
import { library } from './support/libraries.js';
import { launchProgram, until, work } from './support/shell.js';

const releases = {
  '5.0.0': library('bullmq'),
  5: bullmq5,
  '6.0.0': library('bullmq-6.0.0'),
  6: bullmq6,
};

for (const [version, bullmq] of Object.entries(releases))
  describe(`BullMQ ${version}, with a real Redis`, () => {
    const { FlowProducer, Queue, RateLimitError, UnrecoverableError, Worker } = bullmq;
    // 5.0.0 has no cancelJob, deduplication or schedulers, and limits the rate through the worker.
    const isOldest = version === '5.0.0';
    let redis, connection, env;
    const cleanups = [];

    before(async () => {
      redis = await startRedis();
      connection = redis.connection;
      env = { REDIS_PORT: String(connection.port) };
    });
    afterEach(async () => {
      for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    });
    after(() => redis?.stop());

    function openQueue(name, process, options = {}) {
      const queue = new Queue(name, { connection });
      const worker = process && new Worker(name, process, { connection, ...options });
      cleanups.push(() => Promise.all([queue.close(), worker?.close()]));
      return Object.assign(queue, { worker });
    }

    function start(path, extra) {
      const program = launchProgram(path, { ...env, ...extra });
      cleanups.push(() => program.stop());
      return program;
    }

    async function finished(queue, id) {
      await until(async () => ['completed', 'failed'].includes(await queue.getJobState(id)));
      return Object.assign(await queue.getJob(id), { state: await queue.getJobState(id) });
    }

    it('an observer moves to the background by a change to its registration alone', async () => {
      const Delivered = group('package delivered');
      const [handler, notifier] = [recorder(), recorder()];
      const queue = openQueue(
        'observers',
        processor(createContainer().register('notify', notifier), ['notify']),
      );
      const announceWith = (provider) =>
        createContainer()
          .add(Delivered, 'handler', handler)
          .add(Delivered, 'notifier', provider)
          .call(Delivered, { id: 1 });

      await announceWith(notifier);
      await finished(queue, (await announceWith(queued(queue, 'notify'))).notifier);
      expect(notifier.calls)
        .to.eql([[{ id: 1 }], [{ id: 1 }]])
        .and.eql(handler.calls);
    });

    it('what a callable throws is retried, each attempt in a scope that is disposed', async () => {
      const closed = [];
      const Attempt = valueToken('attempt', {
        default: factory({ job: CurrentJob }, ({ job }) => job.attemptsMade + 1, {
          lifetime: 'scoped',
          dispose: (attempt) => closed.push(attempt),
        }),
      });
      const flaky = injected({ attempt: Attempt }, ({ attempt }) =>
        attempt < 3 ? Promise.reject('busy') : 'done',
      );
      const queue = openQueue(
        'retries',
        processor(createContainer().register('flaky', flaky), ['flaky']),
      );
      const job = await finished(queue, await queued(queue, 'flaky', { attempts: 5 })());
      expect([job.state, job.returnvalue, closed]).to.eql(['completed', 'done', [1, 2, 3]]);
    });

    it('a job that can never succeed fails once, and stays whole in the failed set', async () => {
      class Ship extends MethodObject({ to: option() }) {}
      const unlisted = recorder();
      const app = createContainer().registerAll({ ship: Ship, unlisted });
      const queue = openQueue('hopeless', processor(app, ['ship']));
      const cases = [
        ['unlisted', { version: 1, args: [] }, 'does not run "unlisted"'],
        ['ship', { to: 'Mars' }, 'is not { version, args }'],
        ['ship', { version: 1, args: [{ too: 'Mars' }] }, 'unknown option "too"'],
        ['ship', { version: 2, future: true }, 'payload version 2'],
      ];
      for (const [name, data, reason] of cases) {
        const job = await finished(queue, (await queue.add(name, data, { attempts: 5 })).id);
        expect(job).to.deep.include({ state: 'failed', attemptsMade: 1, data });
        expect(job.failedReason).to.include(reason);
      }
      expect([await queue.getFailedCount(), unlisted.calls]).to.eql([4, []]);
    });

    it("a scoped factory's RateLimitError delays the job, and its UnrecoverableError ends it", async () => {
      let tries = 0;
      const scoped = (build) => factory({}, build, { lifetime: 'scoped' });
      const app = createContainer().registerAll({
        limited: scoped(async () => {
          if (++tries > 1) return () => 'done';
          await (isOldest ? queue.worker : queue).rateLimit(50);
          throw isOldest ? Worker.RateLimitError() : new RateLimitError();
        }),
        gone: scoped(() => Promise.reject(new UnrecoverableError('no such tenant'))),
      });
      const queue = openQueue('signals', processor(app, ['limited', 'gone']), {
        limiter: { max: 100, duration: 50 },
      });
      expect(await finished(queue, await queued(queue, 'limited')())).to.include({
        state: 'completed',
        returnvalue: 'done',
      });
      expect(await finished(queue, await queued(queue, 'gone', { attempts: 5 })())).to.include({
        attemptsMade: 1,
        failedReason: 'no such tenant',
      });
    });

    it("keeps a step's progress over a retry, and gives the job its tenant", async () => {
      const Tenant = valueToken('tenant', { default: fromScope() });
      const steps = injected(
        { job: CurrentJob, tenant: Tenant },
        async ({ job, tenant }, order) => {
          if (job.progress === 1) return `${order} for ${tenant}`;
          await job.updateProgress(1);
          throw new Error('The second step failed');
        },
      );
      const around = (scope, job, run) => (scope.provide(Tenant, job.queueName), run());
      const queue = openQueue(
        'acme',
        processor(createContainer().registerAll({ steps }), ['steps'], { around }),
      );
      expect(
        (await finished(queue, await queued(queue, 'steps', { attempts: 2 })('order'))).returnvalue,
      ).to.equal('order for acme');
    });

    it('a job that nobody cancels has a JobSignal that is not aborted', async () => {
      const look = injected({ signal: JobSignal }, ({ signal }) => `aborted: ${signal.aborted}`);
      const queue = openQueue('calm', processor(createContainer().registerAll({ look }), ['look']));
      const job = await finished(queue, await queued(queue, 'look')());
      expect(job.returnvalue).to.equal('aborted: false');
    });

    if (isOldest) return;

    it('cancelJob aborts the JobSignal', async () => {
      let running = false;
      const wait = injected({ signal: JobSignal }, async ({ signal }) => {
        running = true;
        await once(signal, 'abort');
        return signal.reason;
      });
      const queue = openQueue(
        'cancelling',
        processor(createContainer().registerAll({ wait }), ['wait']),
      );
      const id = await queued(queue, 'wait')();
      await until(() => running);
      queue.worker.cancelJob(id, 'changed our mind');
      expect((await finished(queue, id)).returnvalue).to.equal('changed our mind');
    });

    it('an id made from the arguments drops only the true duplicates', async () => {
      const queue = openQueue('ids');
      for (const options of [
        (id) => ({ jobId: `job-${id}` }),
        (id) => ({ deduplication: { id: `same-${id}` } }),
      ]) {
        for (const id of [1, 2, 1]) await queued(queue, 'ship', options)(id);
      }
      expect((await queue.getWaiting()).map(({ data }) => data.args[0]).sort()).to.eql([
        1, 1, 2, 2,
      ]);
    });

    it('runs the jobs of schedulers and flows, with and without data', async () => {
      const seen = recorder();
      const queue = openQueue(
        'planned',
        processor(createContainer().register('see', seen), ['see']),
      );
      await queue.upsertJobScheduler('bare', { every: 100, limit: 1 }, { name: 'see' });
      await queue.upsertJobScheduler(
        'full',
        { every: 100, limit: 1 },
        { name: 'see', data: jobData('scheduled') },
      );
      const flows = new FlowProducer({ connection });
      cleanups.push(() => flows.close());
      await flows.add({
        name: 'see',
        queueName: 'planned',
        children: [{ name: 'see', queueName: 'planned', data: jobData('child') }],
      });
      await until(
        async () => (await queue.getCompletedCount()) + (await queue.getFailedCount()) >= 4,
      );
      expect(seen.calls).to.have.deep.members([[], [], ['scheduled'], ['child']]);
    });

    // These programs import the BullMQ that is installed as such.
    if (bullmq !== bullmq6) return;

    it("one trace crosses a job, by BullMQ's own telemetry", async () => {
      const traced = start(`${work}examples/tracing.ts`);
      const { input: output } = await traced.printed(/Traces: \d+/);
      expect(output)
        .to.match(/^deliver\n {2}notifier\n {4}add .*\n {6}process .*\n {8}notify$/m)
        .and.include('Traces: 1');
    });

    it('two workers finish 1,000 jobs, although one is killed in the middle of a job', async () => {
      const queue = openQueue('squares');
      const doomed = start('fixtures/queue/worker.ts', { NAME: 'doomed', STUCK_AFTER: '20' });
      const survivor = start('fixtures/queue/worker.ts', { NAME: 'survivor' });
      await Promise.all([doomed.printed(/ready/), survivor.printed(/ready/)]);

      const numbers = Array.from({ length: 1000 }, (_, n) => n);
      const square = queued(queue, 'square');
      await Promise.all(numbers.map((n) => square(n)));
      const [, interrupted] = await doomed.printed(/stuck in (\d+)\./);
      await doomed.stop('SIGKILL');
      await until(async () => (await queue.getCompletedCount()) === 1000);

      const results = (await queue.getCompleted(0, -1))
        .map((job) => job.returnvalue)
        .sort((a, b) => a.n - b.n);
      expect(results.map((result) => result.square)).to.eql(numbers.map((n) => n * n));
      expect(results.filter(({ by }) => by === 'doomed')).to.have.length(20);
      expect(results[interrupted].by).to.equal('survivor');
    });

    it('the example producer and worker run', async () => {
      const worker = start(`${work}examples/worker.ts`);
      await start(`${work}examples/producer.ts`).printed(
        /Signed for parcel 42\nThe notifier is job 1/,
      );
      await worker.printed(/Job 1: told the recipient that parcel 42 has arrived/);
      expect(await worker.stop('SIGINT')).to.equal(0);
    });
  });
