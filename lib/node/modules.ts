import { pathToFileURL } from 'node:url';
import { isObject } from '../callable/classify.js';

/** The exports of a file as they were written, even if a compiler has made CommonJS of them. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  const namespace = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  const { default: exported } = namespace;
  return isObject(exported) && exported.__esModule === true ? exported : namespace;
}

export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(path);
}

const NEEDS_COMPILER: unknown[] = [
  'ERR_UNKNOWN_FILE_EXTENSION',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING',
];
const NOT_FOUND: unknown[] = [
  'ERR_MODULE_NOT_FOUND',
  'MODULE_NOT_FOUND',
  'ERR_UNSUPPORTED_DIR_IMPORT',
];

/** What to do about a failed import, if it may be for want of a TypeScript compiler. */
export function compilerAdvice(path: string, cause: unknown): string | undefined {
  const { code, name } = (cause ?? {}) as Partial<NodeJS.ErrnoException>;
  if (NEEDS_COMPILER.includes(code)) {
    return `Node ${process.version} cannot load it. Install tsx and run with it, or use the compiled JavaScript.`;
  }
  // Node reports these as it does any typo, so all that can be given is the rule.
  const { typescript: stripsTypes } = process.features as { typescript?: unknown };
  return stripsTypes && isTypeScript(path) && (name === 'SyntaxError' || NOT_FOUND.includes(code))
    ? 'Without tsx, Node only strips types: an import must name its .ts file, ' +
        'a type needs `import type`, and decorators do not work.'
    : undefined;
}
