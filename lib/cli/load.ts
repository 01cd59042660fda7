import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { isContainer } from '../container/container.js';
import { describe, plain, reasonOf } from '../errors/text.js';
import type { Container } from '../index.js';
import { importFile } from '../node/modules.js';
import { Failure, UsageError } from './failure.js';

const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/;

/** The container that a module exports by default, directly or from a function. */
export async function loadContainer(module: string): Promise<Container> {
  const path = resolve(module);
  const shown = plain(module, 500);
  if (!isFile(path)) throw new UsageError(`There is no file ${shown}.`);
  if (TYPESCRIPT.test(path)) await useTsxIfInstalled(path);

  const exports = await importFile(path).catch((cause: unknown) => {
    throw new Failure(`Cannot load ${shown}: ${whyNotLoaded(cause)}`);
  });
  const exported = exports.default;
  const container = await (typeof exported === 'function'
    ? (exported as () => unknown)()
    : exported);
  if (isContainer(container)) return container;
  throw new Failure(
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

/** Node's own type stripping takes only some of TypeScript, so the project's tsx comes first. */
async function useTsxIfInstalled(path: string): Promise<void> {
  let tsx: string;
  try {
    tsx = createRequire(path).resolve('tsx');
  } catch {
    return;
  }
  await importFile(tsx);
}

function whyNotLoaded(cause: unknown): string {
  const { code, stack = '' } = (cause ?? {}) as Partial<NodeJS.ErrnoException>;
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION' || code === 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX') {
    return `Node ${process.version} cannot load it. Install tsx, or pass the compiled JavaScript.`;
  }
  const place = stack
    .split('\n')
    .find((line) => /^\s+at (?!.*node:|.*node_modules).*:\d+/.test(line));
  const reason = cause instanceof Error ? cause.message : reasonOf(cause);
  return place ? `${reason}\n${place}` : reason;
}
