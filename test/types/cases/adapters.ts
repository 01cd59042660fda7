import { Worker, type Queue } from 'bullmq';
import { createContainer, injected, token } from 'callwire';
import { CurrentJob, jobData, JobSignal, processor, queued } from 'callwire/bullmq';
import { loadFolder } from 'callwire/node';
import { exactly } from './support.js';

declare const queue: Queue;

const app = createContainer()
  .register(token<(id: number) => void>('a'), queued(queue, 'a'))
  .register(token<(id: number) => Promise<void>>('b'), queued(queue, 'b', { attempts: 3 }))
  .register(token<(id: number) => void | Promise<void>>('c'), queued(queue, 'c'))
  .register('d', queued(queue, 'd'))
  .register('id', injected({ job: CurrentJob }, ({ job }) => job.id))
  .registerAll(await loadFolder('operations'));

exactly<Promise<string>>()(queued(queue, 'a')(1));
exactly<Promise<string>>()(app.call('d', 1));
exactly<string | undefined>()(app.call('id'));
exactly<unknown>()(app.call('billing.calculateTax', 1));
new Worker('jobs', processor(app, ['id']), { connection: {} });

// @ts-expect-error: is not assignable to type 'number'
app.register(token<(id: number) => number>('needsAnAnswer'), queued(queue, 'e'));
// @ts-expect-error: Did you mean to write 'attempts'?
queued(queue, 'f', { atempts: 3 });

app.register(token<(id: number) => void>('g'), queued(queue, 'g', (id) => ({ jobId: id.toFixed() })));
app.register('cancelled', injected({ signal: JobSignal }, ({ signal }) => signal.aborted));
await queue.upsertJobScheduler('nightly', { every: 1 }, { name: 'id', data: jobData(1) });
processor(app, ['id'], { around: (scope, job, run) => (scope.provide(CurrentJob, job), run()) });
