import { CallwireError, last, type Path } from './callwire-error.js';
import { quote, reasonOf } from './text.js';

export function noScope(path: Path): CallwireError {
  return new CallwireError(
    'NO_SCOPE',
    `${quote(last(path))} is scoped, and there is no scope here. ` +
      `Get ${quote(path[0] ?? '')} from container.createScope(). For current(), use within().`,
    path,
  );
}

const HOW_TO_WAIT = {
  container: 'Await container.start() or container.resolveAsync(key) first.',
  default:
    'Await container.resolveAsync(key) first, or register(Token) before container.start(), which builds a default only if something registered needs it.',
  substitution: 'substitute() builds it anew, so await resolveAsync(key) inside the callback.',
  scope: 'Await scope.resolveAsync(key) first.',
  none: 'A call without a container cannot wait. Call through one, after start().',
};

export type PlaceToWait = keyof typeof HOW_TO_WAIT;

export function notReady(path: Path, place: PlaceToWait): CallwireError {
  return new CallwireError(
    'NOT_READY',
    `${quote(last(path))} has an async factory that has not finished. ${HOW_TO_WAIT[place]}`,
    path,
  );
}

export function buildFailed(path: Path, cause: unknown): CallwireError {
  return new CallwireError(
    'BUILD_FAILED',
    `Building ${quote(last(path))} failed: ${reasonOf(cause)}\n` +
      '  The original error is in .cause. The next use tries again.',
    path,
    { cause },
  );
}

export function disposed(owner: 'container' | 'scope', path: Path): CallwireError {
  const use = path.length > 0 ? `, so ${quote(last(path))} cannot be used` : '';
  return new CallwireError(
    'DISPOSED',
    `The ${owner} is disposed${use}. Await your work before dispose(), or make a new ${owner}.`,
    path,
  );
}

export function hookFailed(name: string, cause: unknown): CallwireError {
  return new CallwireError(
    'BUILD_FAILED',
    `The hook ${quote(name)} failed: ${reasonOf(cause)}\n  The original error is in .cause.`,
    [name],
    { cause },
  );
}

export function timedOut(what: string, ms: number, path: Path): CallwireError {
  return new CallwireError(
    'TIMEOUT',
    `The ${what} of ${quote(last(path))} took more than ${ms} ms. ` +
      'Find what it waits for, or raise the timeout.',
    path,
  );
}

export function substitutionOver(name: string): CallwireError {
  return new CallwireError(
    'DISPOSED',
    `${quote(name)} was used by work that has outlived its transaction or substitute() call. Await that work inside, or start it outside: after a transaction, use AfterCommit or Independently.`,
    [name],
  );
}
