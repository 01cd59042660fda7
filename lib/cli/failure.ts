import { constants } from 'node:os';

/** A failure that its message fully explains, so that no stack trace goes with it. */
export class CommandError extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode = 1) {
    super(message);
    this.exitCode = exitCode;
  }
}

/** A signal has asked the command to stop. */
export class Interrupted extends CommandError {
  constructor(signal: 'SIGINT' | 'SIGTERM') {
    super(`Stopped by ${signal}.`, 128 + constants.signals[signal]);
  }
}

/** The command line is wrong. */
export class UsageError extends CommandError {
  constructor(problem: string) {
    super(`${problem}\nRun callwire --help for the usage.`, 2);
  }
}
