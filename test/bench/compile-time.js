// Prints how long each compiler takes over an application with `complete`, and without.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { featureFiles } from './features.js';

const here = import.meta.dirname;
const compilers = {
  5.4: join(here, 'node_modules/typescript-5/bin/tsc'),
  6: join(here, '../../node_modules/typescript/bin/tsc'),
  7: join(here, 'node_modules/typescript-7/bin/tsc'),
};

function project(checked) {
  const folder = join(here, 'generated', checked ? 'checked' : 'unchecked');
  const paths = { callwire: ['../../../../dist/index.d.ts'] };
  // Checking the standard library would hide the difference.
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: 'nodenext',
    lib: ['es2022'],
    types: [],
    paths,
  };
  const files = {
    ...featureFiles({ checked }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

export function printCompileTimes(rounds) {
  const folders = [project(true), project(false)];
  console.log('\n| TypeScript | with `complete` | without | ratio |\n| --- | --- | --- | --- |');
  for (const [version, tsc] of Object.entries(compilers).sort()) {
    const best = [Infinity, Infinity];
    for (let round = 0; round < rounds; round++) {
      folders.forEach((folder, index) => {
        const start = performance.now();
        execFileSync(process.execPath, [tsc, '-p', folder], { stdio: 'inherit' });
        best[index] = Math.min(best[index], performance.now() - start);
      });
    }
    const [checked, unchecked] = best.map((ms) => `${(ms / 1000).toFixed(2)} s`);
    console.log(`| ${version} | ${checked} | ${unchecked} | ${(best[0] / best[1]).toFixed(2)}× |`);
  }
}
