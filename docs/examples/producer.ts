// Announces a delivery. One observer runs here, and the other in worker.ts. It needs Redis.
import { Queue } from 'bullmq';
import { createContainer } from 'callwire';
import { queued } from 'callwire/bullmq';
import { connection, Delivered, queueName } from './observers.ts';

const queue = new Queue(queueName, { connection });
const app = createContainer()
  .add(Delivered, 'handler', (parcelId) => console.log(`Signed for ${parcelId}`))
  .add(Delivered, 'notifier', queued(queue, 'notifyRecipient', { attempts: 3 }));

const { notifier: jobId } = await app.call(Delivered, 'parcel 42');
console.log(`The notifier is job ${jobId}`);
await queue.close();
