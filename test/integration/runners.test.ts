import { expect } from 'chai';
import { attempt, here } from './support/shell.js';

const npx = (...args) => ['npx', ['--no', '--', ...args]];

function expectToPass([command, args], summary, { folder = '', env = {} } = {}) {
  const { status, stdout, stderr } = attempt(command, args, {
    cwd: `${here}fixtures/runners/${folder}`,
    env: { ...process.env, NO_COLOR: '1', ...env },
  });
  expect(status, stdout + stderr).to.equal(0);
  expect(stdout + stderr).to.match(summary);
}

describe("the testing page's set-up runs under", () => {
  it('mocha', () => {
    expectToPass(npx('mocha', '--no-config', 'mocha.js'), /4 passing/);
  });

  it('node:test', () => {
    expectToPass([process.execPath, ['--test', '--test-reporter=tap', 'node.js']], /# pass 4/);
  });

  it('Vitest', () => {
    expectToPass(npx('vitest', 'run', '--root', '.', 'vitest.spec.js'), /Tests\s+10 passed/);
  });
});

for (const [version, suffix] of Object.entries({ 29: '-29', 30: '' })) {
  // Both versions install a command named `jest`, so each is run by its path.
  const bin = `${here}node_modules/jest${suffix}/bin/jest.js`;
  const jest = (...args) => [process.execPath, [bin, '--runInBand', ...args]];
  const passed = (count) => new RegExp(`Tests:\\s+${count} passed, ${count} total`);

  describe(`Jest ${version} runs`, () => {
    before(() => expectToPass(jest('--version'), new RegExp(`^${version}\\.`)));

    it('every entry point with no configuration', () => {
      expectToPass(jest(), passed(7), { folder: 'commonjs/plain' });
    });

    it("the browser's entry points in jsdom", () => {
      const jsdom = `--env=${here}node_modules/jest-environment-jsdom${suffix}/build/index.js`;
      expectToPass(jest(jsdom, 'browser.test.js'), passed(2), { folder: 'commonjs/plain' });
    });

    it('every entry point with ts-jest', () => {
      expectToPass(jest(), passed(1), { folder: 'commonjs/ts-jest' });
    });

    it("every entry point with a project's own Babel configuration", () => {
      expectToPass(jest(), passed(1), { folder: 'commonjs/babel' });
    });

    it("the testing page's set-up as ES modules", () => {
      const env = { NODE_OPTIONS: '--experimental-vm-modules' };
      expectToPass(jest('--config', '{"transform":{}}', 'jest.spec.js'), passed(4), { env });
    });

    it("the testing page's set-up with settings that send callwire through Babel", () => {
      expectToPass(jest('--config', 'jest-commonjs.config.json', 'jest.spec.js'), passed(4));
    });
  });
}
