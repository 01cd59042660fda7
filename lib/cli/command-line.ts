import { parseArgs } from 'node:util';
import { isObject } from '../callable/classify.js';
import { didYouMean } from '../errors/nearest.js';
import { list, quote } from '../errors/text.js';
import { UsageError } from './failure.js';
import { readArgument, warnIfNotUtf8 } from './values.js';

export const HELP = `Usage: callwire COMMAND MODULE

MODULE's default export is a container, or a function that returns one.

  check MODULE                     Print every wiring problem. Builds nothing.
  list MODULE [--json]             Print each name with its kind, arguments and needs.
  graph MODULE [--format FORMAT]   Draw the wiring as mermaid (the default), dot or json.
  call MODULE NAME [ARG...] [--options JSON]
                                   Call NAME in a scope and print its result. An ARG is read
                                   as JSON if it is JSON, and as text otherwise.

  -h, --help                       Print this text.
  -v, --version                    Print the version.

Exit codes: 0 for success, 1 for a failure, 2 for wrong usage, 128 + N after signal N.`;

const FLAGS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  json: { type: 'boolean' },
  format: { type: 'string' },
  options: { type: 'string' },
} as const;

const FLAGS_OF = { check: [], list: ['json'], graph: ['format'], call: ['options'] };
const COMMANDS = ['check', 'list', 'graph', 'call'] as const;
const FORMATS = ['mermaid', 'dot', 'json'] as const;

export type Format = (typeof FORMATS)[number];

export interface CallRequest {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly options: object | undefined;
}

export type Request =
  | { readonly command: 'help' }
  | { readonly command: 'version' }
  | ({ readonly module: string } & (
      | { readonly command: 'check' }
      | { readonly command: 'list'; readonly json: boolean }
      | { readonly command: 'graph'; readonly format: Format }
      | ({ readonly command: 'call' } & CallRequest)
    ));

export function readCommandLine(argv: readonly string[], warn: (text: string) => void): Request {
  const { values, positionals } = split(argv);
  if (values.help) return { command: 'help' };
  if (values.version) return { command: 'version' };

  const [written, module, ...rest] = positionals;
  if (written === undefined) throw new UsageError(`Name a command: ${list(COMMANDS)}.`);
  const command = oneOf(COMMANDS, written, 'command');
  checkFlags(command, values);
  if (module === undefined) throw new UsageError(`Name the module: callwire ${command} app.js`);

  const [name, ...args] = rest;
  if (command === 'call') {
    if (name === undefined) throw new UsageError('Name what to call: callwire call app.js NAME');
    for (const text of [...rest, values.options]) warnIfNotUtf8(text, warn);
    const options = typeof values.options === 'string' ? readOptions(values.options) : undefined;
    return { command, module, name, args: args.map((arg) => readArgument(arg, warn)), options };
  }
  if (name !== undefined) {
    throw new UsageError(`${command} takes one module, and no ${quote(name)}.`);
  }
  if (command === 'check') return { command, module };
  if (command === 'list') return { command, module, json: values.json === true };
  return { command, module, format: oneOf(FORMATS, String(values.format ?? 'mermaid'), 'format') };
}

type Flags = Record<string, string | boolean | undefined>;

/**
 * Splits flags from positional arguments. A negative number gets a NUL prefix, so that `parseArgs`
 * doesn't read it as a flag. A real argument can never contain NUL.
 */
function split(argv: readonly string[]): { values: Flags; positionals: string[] } {
  const args = argv.map((arg) => (/^-\d/.test(arg) ? `\0${arg}` : arg));
  const parsed = parseArgs({
    args,
    options: FLAGS,
    allowPositionals: true,
    strict: false,
    tokens: true,
  });
  const seen = new Set<string>();
  for (const token of parsed.tokens) {
    if (token.kind !== 'option') continue;
    const written = args[token.index] ?? '';
    // Otherwise `-Smith` would be read as five short flags, and its `h` would print the help.
    if (/^-[^-]./.test(written) && !/^-[hv]+$/.test(written)) {
      throw new UsageError(
        `There is no flag ${quote(written)}. An ARG that starts with - goes after --.`,
      );
    }
    if (token.value !== undefined && seen.has(token.name)) {
      throw new UsageError(`${quote(token.rawName)} is given twice. Put it all in one.`);
    }
    seen.add(token.name);
  }
  return {
    values: parsed.values,
    positionals: parsed.positionals.map((arg) => arg.replace('\0', '')),
  };
}

function checkFlags(command: keyof typeof FLAGS_OF, values: Flags): void {
  const accepted: string[] = FLAGS_OF[command];
  for (const [flag, value] of Object.entries(values)) {
    if (!accepted.includes(flag)) {
      const advice =
        didYouMean(
          `--${flag}`,
          accepted.map((each) => `--${each}`),
        ) ||
        (command === 'call'
          ? ' Options go in --options, and an ARG that starts with - goes after --.'
          : '');
      throw new UsageError(
        `${command} has no flag ${quote(flag.length > 1 ? `--${flag}` : `-${flag}`)}.${advice}`,
      );
    }
    const { type } = FLAGS[flag as keyof typeof FLAGS];
    if (typeof value !== type) {
      throw new UsageError(`--${flag} ${type === 'string' ? 'needs a' : 'takes no'} value.`);
    }
  }
}

function oneOf<T extends string>(known: readonly T[], written: string, what: string): T {
  const found = known.find((each) => each === written);
  if (found) return found;
  const advice = didYouMean(written, known) || ` Use one of ${list(known)}.`;
  throw new UsageError(`There is no ${what} ${quote(written)}.${advice}`);
}

function readOptions(text: string): object {
  const options = readArgument(text);
  if (isObject(options) && !Array.isArray(options)) return options;
  throw new UsageError(
    `--options takes a JSON object, such as '{"force": true}', not ${quote(text)}.`,
  );
}
