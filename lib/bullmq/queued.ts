import type { JobsOptions, Queue } from 'bullmq';
import { readName } from '../definitions/settings.js';
import { isThenable } from '../callable/promises.js';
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
): (...args: unknown[]) => Promise<Id>;
/**
 * The same, with a function that computes the options from the arguments. Use this form for a
 * `jobId` or a `deduplication` id, because BullMQ drops a job whose id it already has.
 *
 * @example
 * queued(queue, 'ship', (orderId: number) => ({ jobId: `ship-${orderId}` }));
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- To fit `Promise<void>`.
export function queued<Args extends unknown[], Id extends string | void = string>(
  queue: Pick<Queue, 'add'>,
  name: string,
  jobOptions: (...args: Args) => JobsOptions | undefined,
): (...args: Args) => Promise<Id>;
export function queued(
  queue: Pick<Queue, 'add'>,
  name: string,
  jobOptions?: JobsOptions | ((...args: unknown[]) => JobsOptions | undefined),
): (...args: unknown[]) => Promise<unknown> {
  if (typeof (queue as Partial<Queue> | undefined)?.add !== 'function') {
    throw badDefinition('The first argument of queued()', 'a BullMQ Queue', queue);
  }
  readName('a job', name);
  return async (...args) => {
    const payload = payloadOf(name, args);
    const options = typeof jobOptions === 'function' ? jobOptions(...args) : jobOptions;
    if (isThenable(options)) throw badDefinition('The options of a job', 'an object', options);
    const { id } = await queue.add(name, payload, options);
    return id;
  };
}
