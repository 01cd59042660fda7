import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { run, work } from './support/shell.js';

const PROGRAM = `
const Missing = token('missing');
const Shop = valueToken('shop', { default: factory([Missing], () => 1) });
function usersOwnCall() {
  createContainer().resolve(Shop);
}
try {
  usersOwnCall();
} catch (error) {
  console.log(error.stack.split('\\n').filter((line) => line.startsWith('    at ')).join('\\n'));
}`;
const NAMES = '{ createContainer, factory, token, valueToken }';

describe('the stack of an error from the packed package', () => {
  const framesOf = (...args) => run('node', args, { cwd: work }).split('\n');
  before(() => {
    writeFileSync(`${work}stack.mjs`, `import ${NAMES} from 'callwire';${PROGRAM}`);
    writeFileSync(`${work}stack.cjs`, `const ${NAMES} = require('callwire');${PROGRAM}`);
  });

  for (const command of [
    'stack.mjs',
    '--enable-source-maps stack.mjs',
    'stack.cjs',
    '--no-experimental-require-module stack.cjs',
  ]) {
    it(`starts at the user's call: node ${command}`, () => {
      expect(framesOf(...command.split(' '))[0]).to.include('usersOwnCall');
    });
  }

  it("still has the user's call in a bundle", () => {
    const [entryPoints, outfile] = [[`${work}stack.mjs`], `${work}stack-bundle.mjs`];
    buildSync({ entryPoints, outfile, bundle: true, format: 'esm', tsconfigRaw: {} });
    expect(framesOf(outfile).join()).to.include('usersOwnCall');
  });
});
