import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { projectFrom } from './support/projects.js';
import { attempt, here } from './support/shell.js';

const PROGRAM = `
  import { createContainer, token } from 'callwire';
  import { spy } from 'callwire/testing';
  const Greet = token<(name: string) => string>('greet');
  const app = createContainer().register(Greet, (name: string) => name);
  export const text: string = app.call(Greet, 'Fry');
  spy(app, Greet);`;

const WRONG_KEY = `
  import { construct, valueToken } from 'callwire';
  class Server { constructor(readonly port: number) {} }
  construct(Server, { args: [valueToken<string>('host')] });`;

describe('a TypeScript that is older than 5.4', () => {
  let cwd;
  before(() => {
    cwd = projectFrom('old-typescript');
    writeFileSync(join(cwd, 'main.ts'), PROGRAM);
    writeFileSync(join(cwd, 'wrong.ts'), WRONG_KEY);
  });

  function compile(version, module, file = 'main.ts') {
    const tsc =
      version === '5.4'
        ? `${here}node_modules/typescript-5/bin/tsc`
        : `node_modules/typescript-${version}/bin/tsc`;
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--target', 'es2020'];
    return attempt(process.execPath, [tsc, ...flags, '--module', module, file], { cwd });
  }

  // With `commonjs` the compiler reads `typesVersions`, and with `node16` it reads `exports`.
  for (const [version, module] of [
    ['4.0', 'commonjs'],
    ['4.9', 'commonjs'],
    ['4.9', 'node16'],
  ]) {
    it(`${version} with module ${module} says at each import what callwire needs`, () => {
      const errors = compile(version, module).stdout.split('\n');
      expect(errors[0]).to.match(/^main\.ts\(2,.*callwire needs TypeScript 5\.4/);
      expect(errors[1]).to.match(/^main\.ts\(3,.*callwire needs TypeScript 5\.4/);
    });
  }

  for (const [version, module] of [
    ['5.0', 'commonjs'],
    ['5.3', 'node16'],
  ]) {
    it(`${version} with module ${module} still compiles a program`, () => {
      expect(compile(version, module)).to.include({ status: 0, stdout: '' });
    });
  }

  it('5.3 misses a wrong key that 5.4 finds', () => {
    expect(compile('5.3', 'node16', 'wrong.ts').stdout).to.equal('');
    expect(compile('5.4', 'node16', 'wrong.ts').stdout).to.match(/^wrong\.ts\(4,/);
  });
});
