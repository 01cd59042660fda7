import { CallwireError } from '../errors/callwire-error.js';
import { describe, plain, quote, reasonOf } from '../errors/text.js';

/** Quotes a file path. The limit is high because truncating would cut off the file name. */
const file = (path: string): string => `"${plain(path, 500)}"`;

export function unreadableFolder(folder: string, cause: unknown): CallwireError {
  return new CallwireError(
    'INVALID_ARGUMENTS',
    `Cannot read the folder ${file(folder)}: ${reasonOf(cause)}\n  A relative path starts at the ` +
      "working directory. For one beside your module, pass new URL('./folder', import.meta.url).",
    [],
    { cause },
  );
}

export function oneNameForTwoFiles(name: string, first: string, second: string): CallwireError {
  return new CallwireError(
    'DUPLICATE',
    `${file(first)} and ${file(second)} would both be named ${quote(name)}. Rename or remove one.`,
    [name],
  );
}

export function fileFailedToLoad(
  name: string,
  path: string,
  cause: unknown,
  advice = 'The original error is in .cause.',
): CallwireError {
  const message = `Loading ${file(path)} failed: ${reasonOf(cause)}\n  ${advice
    .split('\n')
    .map((line) => plain(line, 1000))
    .join('\n  ')}`;
  return new CallwireError('BUILD_FAILED', message, [name], { cause });
}

export function exportNotCallable(name: string, path: string, value: unknown): CallwireError {
  return new CallwireError(
    'NOT_CALLABLE',
    `The default export of ${file(path)} is ${describe(value)}, which is not callable. Export a ` +
      'function, or an object or class with call. If it is a helper, give it named exports only.',
    [name],
  );
}
