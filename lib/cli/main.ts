import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { quote } from '../errors/text.js';
import { subjectsByName } from '../graph/subject.js';
import { toDot, toMermaid, type CallwireError, type Container, type Graph } from '../index.js';
import {
  HELP,
  readCommandLine,
  type CallRequest,
  type Format,
  type Request,
} from './command-line.js';
import { Failure, UsageError } from './failure.js';
import { formatListing, listingsOf } from './list.js';
import { loadContainer } from './load.js';
import { formatResult } from './values.js';

/** Where the command prints. Each call is given whole lines. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
}

const toJson = (data: unknown): string => JSON.stringify(data, undefined, 2);
const DRAWERS: Record<Format, (graph: Graph) => string> = {
  mermaid: toMermaid,
  dot: toDot,
  json: toJson,
};

/** Runs the `callwire` command, and returns its exit code. */
export async function main(argv: readonly string[], terminal: Terminal): Promise<number> {
  try {
    await run(readCommandLine(argv), terminal);
    return 0;
  } catch (thrown) {
    terminal.error(report(thrown));
    return thrown instanceof Failure ? thrown.exitCode : 1;
  }
}

async function run(request: Request, terminal: Terminal): Promise<void> {
  if (request.command === 'help' || request.command === 'version') {
    terminal.out(request.command === 'help' ? HELP : ownVersion());
    return;
  }
  const container = await loadContainer(request.module);
  switch (request.command) {
    case 'check':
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
      await call(container, request, terminal);
  }
}

/** Disposes the scope and the container whatever happens, and reports every failure. */
async function call(container: Container, request: CallRequest, terminal: Terminal): Promise<void> {
  const scope = container.createScope();
  const failures: unknown[] = [];
  const keep = (thrown: unknown) => failures.push(thrown);
  try {
    const args = argumentsFor(container, request);
    await scope.resolveAsync(request.name);
    const result = await scope.call(request.name, ...args);
    if (result !== undefined) terminal.out(formatResult(result));
  } catch (thrown) {
    keep(thrown);
  }
  await scope.dispose().catch(keep);
  await container.dispose().catch(keep);
  if (failures.length > 0) {
    throw failures.length > 1 ? new Failure(failures.map(report).join('\n')) : failures[0];
  }
}

function argumentsFor(
  container: Container,
  { name, args, options }: CallRequest,
): readonly unknown[] {
  if (!options) return args;
  const worker = subjectsByName(container.graph()).get(name)?.worker;
  if (worker?.provider !== 'methodObject') return [...args, options];
  const lacking = worker.params[args.length];
  if (lacking !== undefined) {
    throw new UsageError(`${quote(name)} needs an ARG for ${quote(lacking)}.`);
  }
  return args.toSpliced(worker.params.length, 0, options);
}

/** The library's errors explain themselves. Only what the user's code threw needs its stack. */
function report(thrown: unknown): string {
  if (thrown instanceof Failure) return thrown.message;
  if (!isCallwireError(thrown)) return inspect(thrown);
  if (thrown.problems) {
    return [...thrown.problems.map(report), `Wiring problems: ${thrown.problems.length}.`].join(
      '\n',
    );
  }
  const cause = thrown.code === 'BUILD_FAILED' ? `\n${report(thrown.cause)}` : '';
  return `${thrown.code}: ${thrown.message}${cause}`;
}

/** By name, because the user's copy of the package may lack the mark that `instanceof` reads. */
function isCallwireError(thrown: unknown): thrown is CallwireError {
  return thrown instanceof Error && thrown.name === 'CallwireError';
}

function ownVersion(): string {
  return (createRequire(import.meta.url)('callwire/package.json') as { version: string }).version;
}
