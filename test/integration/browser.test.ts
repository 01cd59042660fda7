import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { deliveryStory } from '../scenarios/delivery-story.js';
import { withPage } from './support/browser.js';
import { until, work } from './support/shell.js';

function bundle(contents, platform = 'browser') {
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  return buildSync({ ...options, platform, stdin: { contents, resolveDir: work } }).outputFiles[0]
    .text;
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

  it('a program that does not import callwire/context has no async_hooks in it', () => {
    const hooksIn = (name) => bundle(`export * from '${name}'`, 'node').includes('async_hooks');
    expect(['callwire', 'callwire/testing', 'callwire/context'].map(hooksIn)).to.eql([
      false,
      false,
      true,
    ]);
  });

  it('an application that also uses inversify has one copy of it, on any platform', () => {
    for (const platform of ['browser', 'node', 'neutral']) {
      const text = bundle(
        "export * from 'callwire'; export { Container } from 'inversify'",
        platform,
      );
      expect(
        text.match(/Unexpected asynchronous deactivation when unbinding all/g),
        platform,
      ).to.have.length(1);
    }
  });

  // This limit holds the size where it is. docs/performance.md has the figures.
  for (const [what, names] of [
    ['all of the library', '*'],
    [
      "the delivery story's imports",
      '{ createContainer, method, MethodObject, option, param, Service, token }',
    ],
  ]) {
    it(`${what}: under 38 kB gzipped on top of inversify`, () => {
      const sizeOf = (source) => gzipSync(bundle(source), { level: 9 }).length;
      const inversify = sizeOf("export * from 'inversify'");
      const added = sizeOf(`export ${names} from 'callwire'`) - inversify;
      console.log(`      inversify: ${inversify} B, added: ${added} B`);
      expect(added).to.be.below(38_000);
    });
  }
});
