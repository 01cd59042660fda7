import { workerOf } from '../container/lookup.js';
import { refuserOf } from '../errors/arguments.js';
import { CallwireError } from '../errors/callwire-error.js';
import { asError } from '../errors/text.js';

// BullMQ knows its own errors by these texts, so nothing of BullMQ's has to be imported.
const SIGNAL_NAMES: unknown[] = [
  'UnrecoverableError',
  'DelayedError',
  'WaitingError',
  'WaitingChildrenError',
];
const RATE_LIMITED = 'bullmq:rateLimitExceeded';

/** What to throw at BullMQ for something that the job `name` threw. */
export function failureOf(thrown: unknown, container: object, name: string): Error {
  if (isOwnRefusal(thrown, container, name)) return withoutRetries(thrown);
  return signalIn(thrown) ?? asError(thrown, 'The job');
}

export function withoutRetries(error: CallwireError): CallwireError {
  return Object.assign(error, { name: 'UnrecoverableError' });
}

/** An error by which a job tells BullMQ what to do, from inside whatever callwire put around it. */
export function signalIn(thrown: unknown): Error | undefined {
  const { name, message } = (thrown ?? {}) as Partial<Error>;
  if (message === RATE_LIMITED || SIGNAL_NAMES.includes(name)) return thrown as Error;
  if (thrown instanceof CallwireError) {
    return thrown.code === 'BUILD_FAILED' ? signalIn(thrown.cause) : undefined;
  }
  // Of several failures, one that can be retried deserves its retry.
  const signals = thrown instanceof AggregateError ? thrown.errors.map(signalIn) : [];
  return signals.every((signal) => signal?.name === signals[0]?.name) ? signals[0] : undefined;
}

/** Whether the job's own method object refused its arguments, not one that it went on to call. */
function isOwnRefusal(thrown: unknown, container: object, name: string): thrown is CallwireError {
  const Refuser = thrown instanceof CallwireError && refuserOf(thrown);
  if (!Refuser) return false;
  try {
    const { key, recipe } = workerOf(container, name)?.binding ?? {};
    return recipe?.kind === 'methodObject' && key === Refuser;
  } catch {
    // The container has closed meanwhile, so another worker should have its turn.
    return false;
  }
}
