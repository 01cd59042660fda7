import { startStackAtCaller } from './stack.js';
import { trail } from './text.js';

/** What went wrong. Codes are stable, so match on them rather than on a message. */
export type ErrorCode =
  | 'NOT_CALLABLE'
  | 'INVALID_DEFINITION'
  | 'INVALID_ARGUMENTS'
  | 'UNKNOWN_NAME'
  | 'MISSING_BINDING'
  | 'DUPLICATE'
  | 'ALREADY_RESOLVED'
  | 'CYCLE'
  | 'CAPTIVE'
  | 'NO_SCOPE'
  | 'NOT_READY'
  | 'BUILD_FAILED'
  | 'DISPOSED'
  | 'TIMEOUT'
  | 'TOO_DEEP'
  | 'INVALID_WIRING'
  | 'FORBIDDEN_CALL';

export type Path = readonly string[];

const ERROR = Symbol.for('callwire.error');

/**
 * An error raised by callwire itself. Errors that your callables throw reach you unwrapped. The
 * exception is a failed build, where your error is the `cause` of a `BUILD_FAILED`.
 */
export class CallwireError extends Error {
  static {
    Object.assign(this.prototype, { name: 'CallwireError', [ERROR]: true });
  }

  /** An error from another installation of the package is an instance too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === CallwireError
      ? (value as { [ERROR]?: unknown } | null | undefined)?.[ERROR] === true
      : super[Symbol.hasInstance](value);
  }

  /** What went wrong. */
  readonly code: ErrorCode;
  /** The chain of names from the key that you asked for down to the one that failed. */
  readonly path: readonly string[];
  /** Each problem that `validate()` found. Only an `INVALID_WIRING` has it. */
  declare readonly problems?: readonly CallwireError[];

  /**
   * Every problem with the arguments of a method object or a `Service`, in a form that you can send
   * in an HTTP 400 response.
   */
  declare readonly issues?: readonly {
    readonly path: readonly (string | number)[];
    readonly message: string;
  }[];

  constructor(
    code: ErrorCode,
    message: string,
    path: readonly string[] = [],
    details: { cause?: unknown; problems?: readonly CallwireError[] } = {},
  ) {
    super(path.length > 1 ? `${message}\n  Path: ${trail(path)}` : message, details);
    this.code = code;
    this.path = path;
    if (details.problems) this.problems = details.problems;
    startStackAtCaller(this);
  }
}

/** The name at which a path ends. */
export function last(path: Path): string {
  return path.at(-1) ?? '';
}

/** An error that was made in a callback gets the stack of the caller who waited for it. */
export function forWaiter(thrown: unknown): unknown {
  return thrown instanceof CallwireError ? startStackAtCaller(thrown) : thrown;
}
