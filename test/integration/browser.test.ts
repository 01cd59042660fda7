import { writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { IMPORTS, sizeOf } from '../../.ci/build/sizes.js';
import { deliveryStory } from '../scenarios/delivery-story.js';
import { withPage } from './support/browser.js';
import { root, run, until, work } from './support/shell.js';

function bundle(contents, platform = 'browser', conditions = undefined) {
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', write: false };
  return buildSync({ ...options, platform, conditions, stdin: { contents, resolveDir: work } })
    .outputFiles[0].text;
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

  for (const condition of ['edge-light', 'workerd']) {
    it(`a bundle with the condition ${condition} has no new Function, and runs the story`, () => {
      const script = bundle("import './examples/delivery.ts'", 'browser', [condition]);
      expect(script).not.to.match(/\bFunction\(/);
      const printed = run(process.execPath, ['--input-type=module'], { input: script });
      expect(printed.trimEnd().split('\n')).to.eql(deliveryStory);
    });
  }

  it('Vite leaves out the container and inversify, where a program makes no container', async () => {
    const { build } = await import('vite');
    const hasContainer = async (names) => {
      const entry = `${work}shaken.js`;
      writeFileSync(entry, `export ${names} from 'callwire';`);
      const options = { write: false, lib: { entry, formats: ['es'] } };
      const [{ output }] = await build({ configFile: false, logLevel: 'silent', build: options });
      return ['createScope(', 'jitless'].map((text) => output[0].code.includes(text));
    };
    expect(await hasContainer(IMPORTS.tokens)).to.eql([false, false]);
    expect(await hasContainer(IMPORTS.everything)).to.eql([true, true]);
  });

  // These limits hold the sizes where they are. They measure as `npm run size` does, on the dist/
  // that packing has just built.
  for (const [what, kB] of Object.entries({ tokens: 12, methodObjects: 35, everything: 62.5 })) {
    it(`importing ${IMPORTS[what]} costs under ${kB} kB gzipped, with its dependencies`, () => {
      expect(sizeOf(IMPORTS[what], root)).to.be.below(kB * 1000);
    });
  }
});
