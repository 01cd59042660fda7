// The "before" programs of the migration page, against the real packages. The manual's own test runs the "after".
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { root, run, work } from './support/shell.js';

describe('the migration page', () => {
  const page = readFileSync(`${root}docs/migrating.md`, 'utf8');
  const programs = [...page.matchAll(/^```typescript\n([^]*?)^```/gm)].map(([, text]) => text);

  it('has programs for awilix and tsyringe that compile and run', () => {
    expect(programs.map((text) => /'(awilix|tsyringe)'/.exec(text)[1])).to.eql([
      'awilix',
      'tsyringe',
    ]);
    const folder = `${work}migrating/`;
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      types: ['node'],
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    };
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}tsconfig.json`, JSON.stringify({ compilerOptions }));
    programs.forEach((text, index) => writeFileSync(`${folder}${index}.ts`, text));
    run(process.execPath, [`${root}node_modules/typescript/bin/tsc`, '-p', folder]);
    for (const index of programs.keys()) run(process.execPath, [`${folder}${index}.js`]);
  });
});
