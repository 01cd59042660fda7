import { lineageOf } from '../callable/classify.js';
import { CallwireError } from '../errors/callwire-error.js';

// A job tells BullMQ what to do by throwing one of BullMQ's errors. BullMQ knows them by their name
// or by their class. Going by the names of the classes needs no import, and fits any copy of BullMQ.
const CLASS_NAMES = ['UnrecoverableError', 'DelayedError', 'WaitingError', 'WaitingChildrenError'];
const RATE_LIMITED = 'bullmq:rateLimitExceeded';

/** Such an error, from inside whatever callwire has wrapped it in. */
export function signalIn(thrown: unknown): Error | undefined {
  if (kindOfSignal(thrown)) return thrown as Error;
  if (thrown instanceof CallwireError) {
    return thrown.code === 'BUILD_FAILED' ? signalIn(thrown.cause) : undefined;
  }
  // If one of several failures can be retried, the job deserves its retry.
  const signals = thrown instanceof AggregateError ? thrown.errors.map(signalIn) : [];
  return new Set(signals.map(kindOfSignal)).size === 1 ? signals[0] : undefined;
}

/** Whether the job has only asked to go on later, which is no failure. */
export function isPostponement(thrown: unknown): boolean {
  const signal = signalIn(thrown);
  return signal !== undefined && kindOfSignal(signal) !== 'UnrecoverableError';
}

function kindOfSignal(thrown: unknown): string | undefined {
  const { name, message } = (thrown ?? {}) as Partial<Error>;
  if (message === RATE_LIMITED) return message;
  const classNames = [...lineageOf(thrown)].map(
    (link: { constructor?: { name: string } }) => link.constructor?.name,
  );
  return CLASS_NAMES.find((each) => each === name || classNames.includes(each));
}
