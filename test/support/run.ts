import { execFileSync } from 'node:child_process';
import { root } from './compile.js';

/** Runs a TypeScript program against the source, and returns the lines that it prints. */
export function linesFrom(program, ...flags) {
  const args = [...flags, '--import=tsx', program];
  return execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
    .trimEnd()
    .split('\n');
}
