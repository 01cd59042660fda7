import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { deliveryStory } from '../scenarios/delivery-story.js';
import { withPage } from './support/browser.js';
import { until, work } from './support/shell.js';

function bundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  return buildSync({ ...options, stdin: { contents, resolveDir: work } }).outputFiles[0].text;
}

describe('bundled and minified', () => {
  it('the delivery story runs in Chromium, under a policy that forbids eval', async () => {
    const script = bundle(`
      import './examples/delivery.ts';
      try { new Function(''); console.log('eval is allowed') } catch (error) { console.log(error.name) }`);
    expect(script).not.to.include('class SmsNotifier');
    await withPage({ script, policy: "script-src 'self'" }, async (_page, printed) => {
      await until(() => printed.some((line) => /eval|Uncaught/i.test(line)));
      expect(printed.slice(0, deliveryStory.length)).to.eql(deliveryStory);
      expect(printed).to.include('EvalError');
    });
  });

  // The limit holds the size where it is. docs/performance.md has the figure and the goal.
  it('the library stays within its size', () => {
    const sizeOf = (name) => gzipSync(bundle(`export * from '${name}'`), { level: 9 }).length;
    const [inversify, both] = [sizeOf('inversify'), sizeOf('callwire')];
    console.log(`      inversify: ${inversify} B gzipped, with callwire: ${both} B`);
    expect(both - inversify).to.be.below(18_500);
  });
});
