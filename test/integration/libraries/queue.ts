// Compiles against the types of the oldest BullMQ.
import { Queue, Worker } from 'bullmq';
import { createContainer, injected } from 'callwire';
import { CurrentJob, processor, queued } from 'callwire/bullmq';

export function connect(connection: { port: number }) {
  const app = createContainer()
    .register('later', queued(new Queue('jobs', { connection }), 'now', { attempts: 2 }))
    .register(
      'now',
      injected({ job: CurrentJob }, ({ job }) => job.attemptsMade),
    );
  return new Worker('jobs', processor(app, ['now']), { connection });
}
