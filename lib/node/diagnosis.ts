import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isTypeScript } from './modules.js';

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

/** Matches the `file:line` that Node puts at the top of a syntax error's stack. */
const PLACE = /^((?:file:|\/|[A-Z]:\\).*):(\d+)$/m;

/** Advice to add to the error from importing `path`: where the fault is, and what to do. */
export function diagnose(path: string, cause: unknown): string | undefined {
  const { code, name, stack = '' } = (cause ?? {}) as Partial<NodeJS.ErrnoException>;
  const extension = extname(path);
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION' && extension !== extension.toLowerCase()) {
    return `Node knows extensions only in lower case. Rename it to end in ${extension.toLowerCase()}.`;
  }
  const place = name === 'SyntaxError' ? placeOfSyntaxError(path, stack) : undefined;
  const faulty = place?.file ?? path;
  if (isUtf16(faulty)) {
    return `${faulty} is saved as UTF-16, and Node reads only UTF-8. Save it as that.`;
  }

  const lines = [
    place && `The syntax error is at ${place.file}:${place.line}`,
    compilerAdvice(path, code, name),
  ];
  return lines.filter(Boolean).join('\n') || undefined;
}

function compilerAdvice(path: string, code: unknown, name: unknown): string | undefined {
  if (NEEDS_COMPILER.includes(code)) {
    return `Node ${process.version} cannot load it. Install tsx and run with it, or use the compiled JavaScript.`;
  }
  // Node gives the same errors for a typo, so state its rules without claiming that one was broken.
  const { typescript: stripsTypes } = process.features as { typescript?: unknown };
  return stripsTypes && isTypeScript(path) && (name === 'SyntaxError' || NOT_FOUND.includes(code))
    ? 'Without tsx, Node only strips types: an import must name its .ts file, ' +
        'a type needs `import type`, and decorators do not work.'
    : undefined;
}

function placeOfSyntaxError(
  path: string,
  stack: string,
): { file: string; line: string } | undefined {
  const [, file, line] =
    PLACE.exec(stack.split('\n')[0] ?? '') ?? PLACE.exec(linkElsewhere(path)) ?? [];
  if (!file || !line) return undefined;
  return { file: file.startsWith('file:') ? fileURLToPath(file) : file, line };
}

/**
 * For an ES module, Node prints the place of a syntax error only as it exits. So a child process
 * parses the module and its imports. The child's first import exits before any user code runs.
 */
function linkElsewhere(path: string): string {
  const script = `import 'data:text/javascript,process.exit()'; import ${JSON.stringify(pathToFileURL(path).href)};`;
  const env = { ...process.env, NODE_OPTIONS: '' };
  const options = { encoding: 'utf8', env, timeout: 10_000 } as const;
  return (
    spawnSync(process.execPath, ['--input-type=module', '--eval', script], options).stderr || ''
  );
}

/** UTF-16 starts with a byte-order mark, or has a zero byte in each Latin letter. */
function isUtf16(path: string): boolean {
  try {
    const [first, second] = readFileSync(path);
    return first === 0 || second === 0 || (first ?? 0) + (second ?? 0) === 0xff + 0xfe;
  } catch {
    return false;
  }
}
