import { execFile, execFileSync } from 'node:child_process';
import { promisify } from 'node:util';
import { root } from './compile.js';

/** Runs a TypeScript program against the source, and returns the lines that it prints. */
export function linesFrom(program, ...flags) {
  const args = [...flags, '--import=tsx', program];
  return execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' })
    .trimEnd()
    .split('\n');
}

/** Starts such a program beside the other tests. It prints JSON, which the promise gives. */
export function jsonFrom(program, ...flags) {
  const ran = promisify(execFile)(process.execPath, [...flags, '--import=tsx', program], {
    cwd: root,
  });
  const json = ran.then(({ stdout }) => JSON.parse(stdout));
  // The test that awaits it reports a failure.
  json.catch(() => undefined);
  return json;
}
