import { workerOf } from '../adapters/worker.js';
import { REFUSED_BY } from '../errors/arguments.js';
import { CallwireError } from '../errors/callwire-error.js';
import { describe } from '../errors/text.js';
import { signalIn } from '../adapters/job-signals.js';

/** Converts a value that the job `name` threw into the error to give BullMQ. */
export function failureOf(thrown: unknown, container: object, name: string): Error {
  if (isOwnRefusal(thrown, container, name)) return withoutRetries(thrown);
  return signalIn(thrown) ?? asError(thrown, 'The job');
}

export function withoutRetries(error: CallwireError): CallwireError {
  return Object.assign(error, { name: 'UnrecoverableError' });
}

/**
 * Whether the job's own method object rejected the job's arguments. It is false if the error came
 * from another method object that the job called.
 */
function isOwnRefusal(thrown: unknown, container: object, name: string): thrown is CallwireError {
  const Refuser = thrown instanceof CallwireError && refuserOf(thrown);
  if (!Refuser) return false;
  try {
    const { key, recipe } = workerOf(container, name)?.binding ?? {};
    return recipe?.kind === 'methodObject' && key === Refuser;
  } catch {
    // The container has closed in the meantime, so let another worker retry the job.
    return false;
  }
}

/**
 * Wraps a thrown value in an `Error` unless it has a `message`. Some libraries read `name` and
 * `message` from anything that is thrown.
 */
function asError(thrown: unknown, thrower: string): Error {
  return typeof (thrown as Partial<Error> | null | undefined)?.message === 'string'
    ? (thrown as Error)
    : new Error(`${thrower} threw ${describe(thrown)}`, { cause: thrown });
}

/**
 * The class that threw this error for its arguments. The name in `error.path` can't identify it,
 * because two classes may share a name.
 */
function refuserOf(error: CallwireError): unknown {
  return (error as { [REFUSED_BY]?: unknown })[REFUSED_BY];
}
