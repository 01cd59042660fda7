import { startStackAtCaller } from './stack.js';
import { list, quote } from './text.js';

/** The name of a group member or disposer that failed, and the value that it threw. */
export type Failure = readonly [name: string, thrown: unknown];

export function membersFailed(group: string, failures: readonly Failure[]): AggregateError {
  return aggregate(`Members of the group ${quote(group)} failed`, failures);
}

export function disposersFailed(failures: readonly Failure[]): AggregateError {
  return aggregate('Disposers failed', failures);
}

function aggregate(headline: string, failures: readonly Failure[]): AggregateError {
  return startStackAtCaller(
    new AggregateError(
      failures.map(([, error]) => error),
      `${headline}: ${list(failures.map(([name]) => name))}. See .errors for what each threw.`,
    ),
  );
}
