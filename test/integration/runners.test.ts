import { expect } from 'chai';
import { attempt, here } from './support/shell.js';

const npx = (...args) => ['npx', ['--no', '--', ...args]];
const runners = {
  mocha: [npx('mocha', '--no-config', 'mocha.js'), /3 passing/],
  'node:test': [[process.execPath, ['--test', '--test-reporter=tap', 'node.js']], /# pass 3/],
  Vitest: [npx('vitest', 'run', '--root', '.', 'vitest.spec.js'), /Tests\s+8 passed/],
  'Jest, with ES modules': [
    npx('jest', '--config', '{"transform":{}}', 'jest.spec.js'),
    /Tests:\s+3 passed/,
    { NODE_OPTIONS: '--experimental-vm-modules' },
  ],
  'Jest, compiling to CommonJS': [
    npx('jest', '--config', 'jest-commonjs.config.json', 'jest.spec.js'),
    /Tests:\s+3 passed/,
  ],
};

describe("the testing page's set-up", () => {
  for (const [name, [[command, args], summary, env]] of Object.entries(runners)) {
    it(`runs under ${name}`, () => {
      const { status, stdout, stderr } = attempt(command, args, {
        cwd: `${here}fixtures/runners`,
        env: { ...process.env, NO_COLOR: '1', ...env },
      });
      expect(status, stdout + stderr).to.equal(0);
      expect(stdout + stderr).to.match(summary);
    });
  }
});
