import { CallwireError, type Path } from '../errors/callwire-error.js';
import { didYouMean } from '../errors/nearest.js';
import { quote } from '../errors/text.js';

export function notJson(name: string, path: Path, what: string): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `Cannot queue ${quote(name)}: JSON would change or lose ${what}. ` +
      'Pass an id or plain data, and let the worker look up the rest.',
    [name, ...path],
  );
}

export function unlistedJob(name: string, listed: Iterable<string>): CallwireError {
  const advice = didYouMean(name, listed) || ' Add it to the names given to processor().';
  return new CallwireError('UNKNOWN_NAME', `This worker does not run ${quote(name)}.${advice}`, [
    name,
  ]);
}

export function malformedPayload(name: string): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `The data of the job ${quote(name)} is not { version, args }. Enqueue it with queued(), ` +
      'or make its data with jobData(...args). updateData() must keep both fields.',
    [name],
  );
}

export function unknownVersion(name: string, version: number, known: number): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `The job ${quote(name)} has payload version ${version}, and this worker reads version ` +
      `${known}. Upgrade callwire in the worker, then retry the job from the failed set.`,
    [name],
  );
}

export function jobNotRun(name: string): CallwireError {
  return new CallwireError(
    'INVALID_DEFINITION',
    `around() returned without running ${quote(name)}. End it with return run(), or throw.`,
    [name],
  );
}
