import type { Job } from 'bullmq';
import { ignore } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { isContainer } from '../container/container.js';
import { refuserOf } from '../errors/arguments.js';
import { notACallableKey } from '../errors/callables.js';
import { badArgument } from '../errors/definitions.js';
import { asError, unlistedJob } from '../errors/jobs.js';
import { unknownName } from '../errors/wiring.js';
import { isCallableNode, subjectsByName } from '../graph/subject.js';
import { CallwireError, fromScope, valueToken, type Container, type Token } from '../index.js';
import { argumentsIn } from './payload.js';

/** The job that is being processed. Each job's scope provides it, and it needs no registration. */
export const CurrentJob = valueToken<Job<unknown, unknown>>('currentJob', {
  default: fromScope(),
});

/**
 * The function for a BullMQ `Worker`. It calls the job's name in a scope of its own, and disposes
 * the scope whatever happens. Only `names` can run.
 *
 * An unlisted name, a malformed payload or invalid arguments fail the job without retries.
 * Whatever else is thrown is retried as the job's options say.
 *
 * @example
 * new Worker('deliveries', processor(app, ['notify']), { connection });
 */
export function processor(
  container: Container,
  names: readonly string[],
): (job: Job<unknown, unknown>) => Promise<unknown> {
  const listed = checkNames(container, names);
  return async (job) => {
    const args = readJob(job, listed);
    const scope = container.createScope();
    let result: unknown;
    try {
      await scope.provide(CurrentJob, job).resolveAsync(job.name);
      result = await scope.call(job.name, ...args);
    } catch (thrown) {
      // A job has one reason for failing, and this one matters more than a disposer's.
      await scope.dispose().catch(ignore);
      throw isAboutArguments(thrown, container, job.name)
        ? withoutRetries(thrown)
        : asError(thrown);
    }
    await scope.dispose();
    return storable(result);
  };
}

function checkNames(container: Container, names: readonly string[]): Set<string> {
  if (!isContainer(container)) {
    throw badArgument('The first argument of processor()', 'a container', container);
  }
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string')) {
    throw badArgument('The second argument of processor()', 'an array of names', names);
  }
  const subjects = subjectsByName(container.graph());
  for (const name of names) {
    if (!container.has(name)) throw unknownName([name], container.names());
    const node = subjects.get(name)?.node;
    if (node && !isCallableNode(node)) throw notACallableKey(name, node.key);
  }
  return new Set(names);
}

function readJob({ name, data }: Job<unknown, unknown>, listed: Set<string>): unknown[] {
  try {
    if (!listed.has(name)) throw unlistedJob(name, listed);
    return argumentsIn(name, data);
  } catch (error) {
    throw withoutRetries(error as CallwireError);
  }
}

/** Whether the job's own method object refused its arguments, not one that it went on to call. */
function isAboutArguments(
  thrown: unknown,
  container: Container,
  name: string,
): thrown is CallwireError {
  const Refuser = thrown instanceof CallwireError && (refuserOf(thrown) as Token<Fn> | undefined);
  if (!Refuser) return false;
  // Classes may share a name. The job's own is the one whose replacement would take over the job.
  const runsMethodObject = (wiring: Container) =>
    subjectsByName(wiring.graph()).get(name)?.worker.provider === 'methodObject';
  return runsMethodObject(container) && !runsMethodObject(container.with(Refuser, ignore));
}

/** BullMQ knows such an error by this name, so nothing of BullMQ's has to be imported. */
function withoutRetries(error: CallwireError): CallwireError {
  return Object.assign(error, { name: 'UnrecoverableError' });
}

/** BullMQ would fail a job whose result it cannot write, and so repeat work that is done. */
function storable(result: unknown): unknown {
  try {
    JSON.stringify(result);
    return result;
  } catch {
    return undefined;
  }
}
