/** A failure that its message fully explains, so that no stack trace goes with it. */
export class Failure extends Error {
  readonly exitCode: number = 1;
}

/** The command line is wrong. */
export class UsageError extends Failure {
  override readonly exitCode = 2;

  constructor(problem: string) {
    super(`${problem}\nRun callwire --help for the usage.`);
  }
}
