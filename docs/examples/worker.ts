// Runs the jobs that producer.ts enqueues, until Ctrl-C. It needs Redis.
import { Worker } from 'bullmq';
import { createContainer } from 'callwire';
import { processor } from 'callwire/bullmq';
import { connection, NotifyRecipient, queueName } from './observers.ts';

const app = await createContainer().register('notifyRecipient', NotifyRecipient).start();
const worker = new Worker(queueName, processor(app, ['notifyRecipient']), { connection });

process.once('SIGINT', async () => {
  await worker.close();
  await app.dispose();
});
