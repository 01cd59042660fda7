import { workerOf } from '../container/lookup.js';
import { refuserOf } from '../errors/arguments.js';
import { CallwireError } from '../errors/callwire-error.js';
import { asError } from '../errors/text.js';
import { signalIn } from './signals.js';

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
