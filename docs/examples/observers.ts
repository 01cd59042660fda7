// What the producer and the worker share.
import { group, MethodObject, param } from 'callwire';
import { CurrentJob } from 'callwire/bullmq';

export const queueName = 'deliveries';
export const connection = { host: '127.0.0.1', port: Number(process.env.REDIS_PORT ?? 6379) };

export const Delivered = group<(parcelId: string) => unknown>('package delivered');

export class NotifyRecipient extends MethodObject({ parcelId: param<string>(), job: CurrentJob }) {
  call() {
    console.log(`Job ${this.job.id}: told the recipient that ${this.parcelId} has arrived`);
  }
}
