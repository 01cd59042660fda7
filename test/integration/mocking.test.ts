import { expect } from 'chai';
import { attempt, here } from './support/shell.js';

const jest = (name) => [
  `${here}node_modules/${name}/bin/jest.js`,
  '--config',
  '{"transform":{}}',
  'jest.spec.js',
];
const libraries = {
  'node:test and sinon': [['--test', '--test-reporter=tap', 'node.js'], /# pass 16/],
  Vitest: [
    [`${here}node_modules/vitest/vitest.mjs`, 'run', '--root', '.', 'vitest.spec.js'],
    /Tests\s+8 passed/,
  ],
  'Jest 29': [['--experimental-vm-modules', ...jest('jest-29')], /Tests:\s+8 passed/],
  'Jest 30': [['--experimental-vm-modules', ...jest('jest')], /Tests:\s+8 passed/],
};

describe('a stand-in is patched like its object by', () => {
  for (const [name, [args, summary]] of Object.entries(libraries)) {
    it(name, () => {
      const { status, stdout, stderr } = attempt(process.execPath, args, {
        cwd: `${here}fixtures/mocking`,
        env: { ...process.env, NO_COLOR: '1' },
      });
      expect(status, stdout + stderr).to.equal(0);
      expect(stdout + stderr).to.match(summary);
    });
  }
});
