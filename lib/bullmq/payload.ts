import { isDeepStrictEqual } from 'node:util';
import { isObject } from '../callable/classify.js';
import { malformedPayload, unknownVersion } from '../errors/jobs.js';
import { jsonCopyOf } from './json.js';

/** Jobs outlive a deploy. A new version needs a new number, and must go on reading the old ones. */
const VERSION = 1;

/** The data of a job. The name to call is the job's own. */
export type Payload = {
  readonly version: number;
  readonly args: readonly unknown[];
  /** The positions in `args` whose `null` stands for `undefined`. */
  readonly omitted?: readonly number[];
};

/**
 * The data of a job that `queued` does not add: one for a scheduler, a flow or `addBulk`. It throws
 * `INVALID_ARGUMENTS` if JSON would change an argument.
 *
 * @example
 * await queue.upsertJobScheduler('nightly', { pattern: '0 3 * * *' }, { name: 'report', data: jobData('eu') });
 */
export function jobData(...args: unknown[]): Payload {
  return payloadOf('jobData', args);
}

export function payloadOf(name: string, given: readonly unknown[]): Payload {
  const omitted = given.flatMap((value, index) => (value === undefined ? index : []));
  const args = given.map((value, index) =>
    jsonCopyOf(name, `argument ${index + 1}`, value ?? null),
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
 * After `items.map(queuedFunction)`, the first argument is an element of the third. JSON makes two
 * objects of it, and a method object knows the arguments of `map` by their being one.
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
