import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { isContainer } from '../container/container.js';
import { describe, plain, reasonOf } from '../errors/text.js';
import type { Container } from '../index.js';
import { diagnose } from '../node/diagnosis.js';
import { importFile, isTypeScript } from '../node/modules.js';
import { CommandError, UsageError } from './failure.js';

/** The container that a module exports by default, directly or from a function. */
export async function loadContainer(module: string): Promise<Container> {
  const path = resolve(module);
  const shown = plain(module, 500);
  if (!isFile(path)) throw new UsageError(`There is no file ${shown}.`);
  if (isTypeScript(path)) await useTsxIfInstalled(path);

  const exports = await importFile(path).catch((cause: unknown) => {
    throw new CommandError(`Cannot load ${shown}: ${whyNotLoaded(path, cause)}`);
  });
  const exported = exports.default;
  const container = await (typeof exported === 'function'
    ? (exported as () => unknown)()
    : exported);
  if (isContainer(container)) return container;
  throw new CommandError(
    `The default export of ${shown} gives ${describe(container)}. ` +
      'Export a container, or a function that returns one.',
  );
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Node's type stripping supports only part of TypeScript, so prefer the project's tsx. */
async function useTsxIfInstalled(path: string): Promise<void> {
  let tsx: string;
  try {
    tsx = createRequire(path).resolve('tsx');
  } catch {
    return;
  }
  await importFile(tsx);
}

function whyNotLoaded(path: string, cause: unknown): string {
  const lines = cause instanceof Error ? [cause.message, placeOf(cause)] : [reasonOf(cause)];
  return [...lines, diagnose(path, cause)].filter(Boolean).join('\n');
}

/** The first stack frame that is in the user's code. */
function placeOf({ stack = '' }: Error): string | undefined {
  // The `importFile` frame and those below it belong to the CLI.
  const [frames = ''] = stack.split(new RegExp(`^\\s+at (?:async )?${importFile.name} `, 'm'));
  return /^ +at (?!.*node:|.*node_modules).*:\d+.*/m.exec(frames)?.[0];
}
