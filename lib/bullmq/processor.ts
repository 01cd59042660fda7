import type { Job } from 'bullmq';
import { assertFunction, readSettings } from '../definitions/settings.js';
import { ignore } from '../callable/promises.js';
import { isContainer } from '../container/container.js';
import { notACallableKey } from '../errors/callables.js';
import { badArgument } from '../errors/definitions.js';
import { jobNotRun, unlistedJob } from './errors.js';
import { unknownName } from '../errors/wiring.js';
import { isCallableNode, nodesByName } from '../adapters/named-nodes.js';
import { fromScope, valueToken, type CallwireError, type Container, type Scope } from '../index.js';
import { failureOf, withoutRetries } from './failures.js';
import { argumentsIn } from './payload.js';
import { signalIn } from '../adapters/job-signals.js';

type AnyJob = Job<unknown, unknown>;

/** The job that is being processed. Each job's scope provides it, and it needs no registration. */
export const CurrentJob = valueToken<AnyJob>('currentJob', { default: fromScope() });

/** Aborts when `worker.cancelJob` cancels the job. Each job's scope provides it. */
export const JobSignal = valueToken<AbortSignal>('jobSignal', { default: fromScope() });

/** The options of `processor`. */
interface ProcessorOptions {
  /**
   * Wraps each job, and runs before anything is built for the job. It may provide values to the
   * scope, and must call `run`. Its return value is the job's result.
   */
  readonly around?:
    ((scope: Scope, job: AnyJob, run: () => Promise<unknown>) => unknown) | undefined;
}

/**
 * Makes the function for a BullMQ `Worker`. For each job, it creates a scope, calls the callable
 * that has the job's name, and always disposes the scope. Only jobs listed in `names` can run.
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
  options?: ProcessorOptions,
): (
  job: AnyJob,
  token?: string | number,
  signal?: AbortSignal | readonly unknown[],
) => Promise<unknown> {
  const listed = checkNames(container, names);
  const around = readAround(options);

  // BullMQ passes a signal only to a function that declares all three parameters. In
  // `jobs.map(processor(…))`, the last two are an index and an array.
  return async (job, _token, signal) => {
    const args = readJob(job, listed);
    const scope = container.createScope();
    const runs = { started: 0, running: new Set<Promise<unknown>>() };
    const call = async () => {
      await scope.resolveAsync(job.name);
      return scope.call(job.name, ...args);
    };
    const run = () => {
      const work = call().finally(() => runs.running.delete(work));
      runs.started++;
      runs.running.add(work);
      return work;
    };

    let result: unknown;
    try {
      scope.provide(CurrentJob, job);
      // An application may have a token of its own by this name.
      if (container.has(JobSignal)) {
        scope.provide(
          JobSignal,
          signal && 'aborted' in signal ? signal : new AbortController().signal,
        );
      }
      result = await around(scope, job, run);
      if (runs.started === 0) throw jobNotRun(job.name);
      // A job must not count as done because `around` forgot to await it.
      await Promise.all(runs.running);
    } catch (thrown) {
      // A job can report only one error, so keep the job's own and ignore a disposer's.
      await scope.dispose().catch(ignore);
      throw failureOf(thrown, container, job.name);
    }
    await scope.dispose().catch((thrown: unknown) => {
      throw signalIn(thrown) ?? thrown;
    });
    return storable(result);
  };
}

function readAround(options: unknown): NonNullable<ProcessorOptions['around']> {
  const { around } = readSettings('processor()', options, ['around']);
  if (around === undefined) return (_scope, _job, run) => run();
  assertFunction('The around option', around);
  return around;
}

function checkNames(container: Container, names: readonly string[]): Set<string> {
  if (!isContainer(container)) {
    throw badArgument('The first argument of processor()', 'a container', container);
  }
  if (!Array.isArray(names) || !names.every((name) => typeof name === 'string')) {
    throw badArgument('The second argument of processor()', 'an array of names', names);
  }
  const nodes = nodesByName(container.graph());
  for (const name of names) {
    if (!container.has(name)) throw unknownName([name], container.names());
    const node = nodes.get(name)?.node;
    if (node && !isCallableNode(node)) throw notACallableKey(name, node.key);
  }
  return new Set(names);
}

function readJob({ name, data }: AnyJob, listed: Set<string>): unknown[] {
  try {
    if (!listed.has(name)) throw unlistedJob(name, listed);
    return argumentsIn(name, data);
  } catch (error) {
    throw withoutRetries(error as CallwireError);
  }
}

/**
 * Drops a result that JSON can't serialise. BullMQ would otherwise fail the job, and retry work
 * that is already done.
 */
function storable(result: unknown): unknown {
  try {
    JSON.stringify(result);
    return result;
  } catch {
    return undefined;
  }
}
