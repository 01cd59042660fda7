import type { JobsOptions, Queue } from 'bullmq';
import { readName } from '../binding/settings.js';
import { badDefinition } from '../errors/definitions.js';
import { payloadOf } from './payload.js';

/**
 * A callable that enqueues its arguments as the job `name`, and resolves to the job's id. It
 * rejects with `INVALID_ARGUMENTS`, and enqueues nothing, if JSON would change an argument.
 *
 * It fits a token whose function returns `void`, or a promise of a string or of nothing.
 *
 * @example
 * app.register(Notifier, queued(queue, 'notify', { attempts: 5 }));
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- To fit `Promise<void>`.
export function queued<Id extends string | void = string>(
  queue: Pick<Queue, 'add'>,
  name: string,
  jobOptions?: JobsOptions,
): (...args: unknown[]) => Promise<Id> {
  if (typeof (queue as Partial<Queue> | undefined)?.add !== 'function') {
    throw badDefinition('The first argument of queued()', 'a BullMQ Queue', queue);
  }
  readName('a job', name);
  return async (...args) => {
    const { id } = await queue.add(name, payloadOf(name, args), jobOptions);
    return id as Id;
  };
}
