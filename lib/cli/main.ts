import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { quote } from '../errors/text.js';

import { toDot, toMermaid, type CallwireError, type Container, type Graph } from '../index.js';
import {
  HELP,
  readCommandLine,
  type CallRequest,
  type Format,
  type Request,
} from './command-line.js';
import { argumentsFor } from './arguments.js';
import { CommandError } from './failure.js';
import { formatListing, listingsOf } from './list.js';
import { loadContainer } from './load.js';
import { skippedMiddleware } from './skipped-middleware.js';
import { formatResult } from './values.js';
import { UNWATCHED, type Watch } from './watch.js';

/** Where the command prints. Each call is given whole lines. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
}

/** The timeout of each disposer, in milliseconds, after a call was interrupted. */
const GRACE = 5000;

const toJson = (data: unknown): string => JSON.stringify(data, undefined, 2);
const DRAWERS: Record<Format, (graph: Graph) => string> = {
  mermaid: toMermaid,
  dot: toDot,
  json: toJson,
};

/** Runs the `callwire` command, and returns its exit code. */
export async function main(
  argv: readonly string[],
  terminal: Terminal,
  watch = UNWATCHED,
): Promise<number> {
  const failures: unknown[] = [];
  try {
    const warn = (text: string) => {
      terminal.error(text);
    };
    await run(readCommandLine(argv, warn), terminal, watch, failures);
  } catch (thrown) {
    failures.push(thrown);
  }
  failures.push(...(await watch.strays()));
  for (const failure of failures) terminal.error(report(failure));
  const [first] = failures;
  return first instanceof CommandError ? first.exitCode : Number(failures.length > 0);
}

async function run(
  request: Request,
  terminal: Terminal,
  watch: Watch,
  failures: unknown[],
): Promise<void> {
  if (request.command === 'help' || request.command === 'version') {
    terminal.out(request.command === 'help' ? HELP : ownVersion());
    return;
  }
  const container = await watch.until(loadContainer(request.module), 'Loading the module');
  switch (request.command) {
    case 'check':
      for (const warning of skippedMiddleware(container)) terminal.error(warning);
      terminal.out(`No wiring problems. Names checked: ${container.validate().names().length}.`);
      break;
    case 'list':
      if (request.json) terminal.out(toJson(listingsOf(container)));
      else for (const listing of listingsOf(container)) terminal.out(formatListing(listing));
      break;
    case 'graph':
      terminal.out(DRAWERS[request.format](container.graph()).trimEnd());
      break;
    case 'call':
      failures.push(...(await call(container, request, terminal, watch)));
  }
}

/** Disposes the scope and the container whatever happens, and returns every failure. */
async function call(
  container: Container,
  request: CallRequest,
  terminal: Terminal,
  watch: Watch,
): Promise<unknown[]> {
  const scope = container.createScope();
  const failures: unknown[] = [];
  const keep = (thrown: unknown) => failures.push(thrown);
  const work = async () => {
    const args = argumentsFor(container, request);
    await scope.resolveAsync(request.name);
    const result = await scope.call(request.name, ...args);
    if (result !== undefined) terminal.out(formatResult(result));
  };
  await watch.until(work(), `The call of ${quote(request.name)}`).catch(keep);
  // An interrupted call may leave a factory pending. The timeout stops that factory from blocking
  // the disposal of everything else.
  const limit = { timeout: failures[0] instanceof CommandError ? GRACE : undefined };
  await watch.until(scope.dispose(limit), 'A disposer of the scope').catch(keep);
  await watch.until(container.dispose(limit), 'A disposer of the container').catch(keep);
  return failures;
}

/** The library's errors explain themselves. Only what the user's code threw needs its stack. */
function report(thrown: unknown): string {
  if (thrown instanceof CommandError) return thrown.message;
  if (!isCallwireError(thrown)) return inspect(thrown);
  if (thrown.problems) {
    return [...thrown.problems.map(report), `Wiring problems: ${thrown.problems.length}.`].join(
      '\n',
    );
  }
  const cause = thrown.code === 'BUILD_FAILED' ? `\n${report(thrown.cause)}` : '';
  return `${thrown.code}: ${thrown.message}${cause}`;
}

/**
 * Checks the name, because the user's installation may be too old to work with our `instanceof`.
 */
function isCallwireError(thrown: unknown): thrown is CallwireError {
  return thrown instanceof Error && thrown.name === 'CallwireError';
}

function ownVersion(): string {
  return (createRequire(import.meta.url)('callwire/package.json') as { version: string }).version;
}
