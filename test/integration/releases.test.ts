// Programs that were written against each release, compiled against today's declarations.
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { attempt, here, root, run, work } from './support/shell.js';

const RELEASES = { '0.1': 'ac2944b', '0.2': '9c7ea4d' };
const PROGRAMS = ['test/types/cases', 'test/integration/fixtures/library', 'docs/examples'];

/** A directive that is no longer needed: today's types may accept what a release refused. */
const NOW_ACCEPTED = 'TS2578';

function errorsIn(folder) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: ['node'],
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
  };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  const tsc = `${here}node_modules/typescript-7/bin/tsc`;
  const { stdout, stderr, status } = attempt(process.execPath, [tsc, '-p', folder]);
  const errors = stdout
    .split(/\n(?=\S)/)
    .filter((text) => text.trim() && !text.includes(NOW_ACCEPTED));
  expect(status === 0 || stdout !== '', stderr).to.equal(true);
  return errors;
}

describe("today's declarations", () => {
  for (const [version, commit] of Object.entries(RELEASES)) {
    it(`compile the type tests, the examples and the helpers of ${version}`, () => {
      const folder = `${work}release-${version}`;
      mkdirSync(folder, { recursive: true });
      run(
        'git',
        ['archive', '--output', `${folder}.tar`, commit, ...PROGRAMS, ':!*/package.json'],
        { cwd: root },
      );
      run('tar', ['-xf', `${folder}.tar`, '-C', folder]);
      cpSync(`${here}fixtures/releases/${version}.ts`, `${folder}/helpers.ts`);

      expect(readdirSync(`${folder}/test/types/cases`)).to.include('container.ts');
      expect(errorsIn(folder)).to.eql([]);
    });
  }
});
