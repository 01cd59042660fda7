import { isDeepStrictEqual } from 'node:util';
import { isObject } from '../callable/classify.js';
import { malformedPayload, unknownVersion } from './errors.js';
import { jsonCloneOf } from './json.js';

/**
 * The version of the payload format. Queued jobs outlive a deploy, so a new format needs a new
 * number, and the code must still read the old formats.
 */
const VERSION = 1;

/** The data of a job. The name to call is not in here: it is the job's `name`. */
export type Payload = {
  readonly version: number;
  readonly args: readonly unknown[];
  /** The positions in `args` whose `null` stands for `undefined`. */
  readonly omitted?: readonly number[];
};

/**
 * Makes the data for a job that you add without `queued`, such as with a scheduler, a flow or
 * `addBulk`. It throws `INVALID_ARGUMENTS` if JSON would change an argument.
 *
 * @example
 * const job = { name: 'report', data: jobData('eu') };
 * await queue.upsertJobScheduler('nightly', { pattern: '0 3 * * *' }, job);
 */
export function jobData(...args: unknown[]): Payload {
  return payloadOf('jobData', args);
}

export function payloadOf(name: string, given: readonly unknown[]): Payload {
  const omitted = given.flatMap((value, index) => (value === undefined ? index : []));
  const args = given.map((value, index) =>
    jsonCloneOf(name, `argument ${index + 1}`, value ?? null),
  );
  return omitted.length > 0 ? { version: VERSION, args, omitted } : { version: VERSION, args };
}

export function argumentsIn(name: string, data: unknown): unknown[] {
  // BullMQ gives `{}` for a job that was added with no data.
  if (data === undefined || isDeepStrictEqual(data, {})) return [];
  const { version, args, omitted = [] } = isObject(data) ? data : {};
  if (typeof version !== 'number') throw malformedPayload(name);
  if (version !== VERSION) throw unknownVersion(name, version, VERSION);
  if (!isList(args) || !isList(omitted)) throw malformedPayload(name);
  if (!omitted.every((index) => typeof index === 'number' && args[index] === null)) {
    throw malformedPayload(name);
  }
  return rejoined(args.map((value, index) => (omitted.includes(index) ? undefined : value)));
}

/**
 * `items.map(queuedFunction)` passes `(item, index, items)`. A method object recognises such a call
 * because `items[index] === item`. JSON turns those into two separate objects, so this makes them
 * the same object again.
 */
function rejoined(args: unknown[]): unknown[] {
  const [item, index, items] = args;
  const isElement =
    typeof index === 'number' && isList(items) && isDeepStrictEqual(items[index], item);
  return isElement ? args.with(0, items[index]) : args;
}

function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}
