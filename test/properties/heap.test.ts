import { expect } from 'chai';
import { jsonFrom } from '../support/run.js';

const probe = (name, megabytes) =>
  jsonFrom(`test/properties/${name}-probe.ts`, `--max-old-space-size=${megabytes}`, '--expose-gc');

// The first test that needs a probe starts both, so that they run side by side.
let probes;
const started = () => (probes ??= { churning: probe('heap', 64), growing: probe('growth', 256) });

describe('under a 64 MB heap cap', () => {
  it('1,000,000 scopes, 200,000 transactions, 10,000 decorated substitutions and 20,000 each of copies and overrides leave the heap flat', async () => {
    const growth = await started().churning;
    // Keeping one small object for each copy would already cost more than this.
    for (const kind of ['scopes', 'copies', 'overrides', 'substitutions', 'transactions'])
      expect(growth[kind], kind).below(500_000);
  });
});

describe('wiring that grows while it is used', () => {
  let bytes;
  before(async () => (bytes = await started().growing));

  for (const kind of ['registerAndResolve', 'replanningEachTime', 'addAndCall', 'chainOfCopies']) {
    it(`keeps a few kilobytes for each step of ${kind}, at any size`, () => {
      expect(Math.max(...bytes[kind])).to.be.below(8000);
    });
  }

  it('keeps no injected function that is written inside a handler', () => {
    // One that is kept costs some 3,000 bytes. A weak table may hold on to its empty rows.
    expect(bytes.inline).to.be.below(300);
  });
});
