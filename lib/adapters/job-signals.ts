import { lineageOf } from '../callable/classify.js';
import { CallwireError } from '../errors/callwire-error.js';

// A job tells BullMQ what to do by throwing one of BullMQ's errors, called a signal here. BullMQ
// recognises a signal by its name or its class. Comparing class names needs no import, and works
// with any installation of BullMQ.
const CLASS_NAMES = ['UnrecoverableError', 'DelayedError', 'WaitingError', 'WaitingChildrenError'];
const RATE_LIMITED = 'bullmq:rateLimitExceeded';

/** Finds the signal in a thrown value, even if callwire has wrapped it in another error. */
export function signalIn(thrown: unknown): Error | undefined {
  if (kindOfSignal(thrown)) return thrown as Error;
  if (thrown instanceof CallwireError) {
    return thrown.code === 'BUILD_FAILED' ? signalIn(thrown.cause) : undefined;
  }
  // Several failures count as a signal only if all are the same signal. Otherwise the job is
  // retried as usual.
  const signals = thrown instanceof AggregateError ? thrown.errors.map(signalIn) : [];
  return new Set(signals.map(kindOfSignal)).size === 1 ? signals[0] : undefined;
}

/** Whether the job only asked to continue later, which doesn't count as a failure. */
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
