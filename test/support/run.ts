import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { root } from './compile.js';

/** Starts a TypeScript program against the source. It runs while the test does something else. */
function resultOf(program, flags, parse) {
  const args = [...flags, '--import=tsx', program];
  // Recording coverage slows a program a lot, so these programs don't count towards it.
  const env = { ...process.env, NODE_V8_COVERAGE: '' };
  const ran = promisify(execFile)(process.execPath, args, { cwd: root, env });
  const result = ran.then(({ stdout }) => parse(stdout));
  // The test that awaits it reports a failure.
  result.catch(() => undefined);
  return result;
}

/** A promise of the lines that the program prints. */
export const linesFrom = (program, ...flags) =>
  resultOf(program, flags, (text) => text.trimEnd().split('\n'));

/** A promise of the JSON that the program prints. */
export const jsonFrom = (program, ...flags) => resultOf(program, flags, JSON.parse);
