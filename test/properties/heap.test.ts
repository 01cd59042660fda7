import { expect } from 'chai';
import { linesFrom } from '../support/run.js';

describe('under a 64 MB heap cap', () => {
  it('1,000,000 scopes and 20,000 each of copies and overrides leave the heap flat', () => {
    const flags = ['--max-old-space-size=64', '--expose-gc'];
    const growth = JSON.parse(linesFrom('test/properties/heap-probe.ts', ...flags)[0]);
    // Keeping one small object for each copy would already cost more than this.
    for (const kind of ['scopes', 'copies', 'overrides']) expect(growth[kind], kind).below(500_000);
  });
});
