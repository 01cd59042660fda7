// A user's CommonJS project, which also has ES modules. runners.test.ts covers Jest.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { folderWith } from '../support/folders.js';
import { here, install, root, run, tarball } from './support/shell.js';

const BROWSER = ['callwire', 'callwire/testing'];
const ALL = [
  ...BROWSER,
  ...['context', 'node', 'bullmq', 'opentelemetry'].map((n) => `callwire/${n}`),
];

/** Prints the entry points whose exports differ between `import` and `require`. */
const comparison = (name, entryPoints) => ({
  [`${name}.cjs`]: `exports.all = [${entryPoints.map((each) => `require('${each}')`)}];`,
  [`${name}.mjs`]: `
    import required from './${name}.cjs';
    ${entryPoints.map((each, i) => `import * as m${i} from '${each}';`).join('\n')}
    const imported = [${entryPoints.map((_, i) => `m${i}`)}];
    const isSame = (exports, i) =>
      Object.keys(exports).every((key) => exports[key] === required.all[i][key]);
    console.log(imported.every(isSame) ? 'one copy' : 'two copies');`,
});

const files = {
  'package.json': '{"private":true}',
  ...comparison('all', ALL),
  ...comparison('browser', BROWSER),
  'operations/required.js': "module.exports = () => 'required';",
  'operations/imported.mjs': "export default () => 'imported';",
  'tokens.ts': `
    import { createContainer, MethodObject, param, token, type Container } from 'callwire';
    ${ALL.map((each, i) => `export * as m${i} from '${each}';`).join('\n')}
    export const Greet = token<(name: string) => string>('greet');
    export class Twice extends MethodObject({ n: param<number>() }) { call() { return this.n * 2; } }
    export const app = createContainer().register('twice', Twice);
    export const greetIn = (container: Container): string => container.call(Greet, 'Fry');
    // @ts-expect-error
    export const wrong = () => app.call('twice', 'text');`,
  'main.mts': `
    import { createContainer, type Token } from 'callwire';
    import { spy } from 'callwire/testing';
    import { app, Greet, greetIn } from './tokens.js';
    const key: Token<(name: string) => string> = Greet;
    const host = createContainer().include(app).register(key, (name) => 'Hello ' + name);
    const { calls } = spy(app, 'twice');
    console.log(greetIn(host), app.call('twice', 2), calls.length);
    // @ts-expect-error
    export const wrong = () => host.call(Greet, 1);`,
  'script.ts': `
    import { createContainer } from 'callwire';
    import { spy } from 'callwire/testing';
    const app = createContainer().register('twice', (n: number) => n * 2);
    const { calls } = spy(app, 'twice');
    console.log(app.call('twice', 2), calls.length);`,
  'tsconfig.json': '{"compilerOptions":{"module":"commonjs","target":"es2020","strict":true}}',
};

describe('in a CommonJS project', () => {
  let cwd;
  before(() => {
    cwd = folderWith(files, 'callwire-user-');
    const tools = ['bun@1', 'deno@2', 'ts-node@10', 'tsx@4', 'typescript@5.4', '@types/node@20.11'];
    install(cwd, ...tools, '@opentelemetry/api@1', 'bullmq@5', tarball);
  });

  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  const node = (...args) => run(process.execPath, args, { cwd, env }).trimEnd();
  const tool = (name, ...args) =>
    run(join(cwd, 'node_modules/.bin', name), args, { cwd, env }).trimEnd();

  describe('import and require give one copy', () => {
    it('in Node', () => expect(node('all.mjs')).to.equal('one copy'));
    it('in Bun', () => expect(tool('bun', 'all.mjs')).to.equal('one copy'));
    it('in Deno', () => {
      expect(tool('deno', 'run', '--allow-read', '--allow-env', 'all.mjs')).to.equal('one copy');
    });

    for (const platform of ['node', 'browser', 'neutral']) {
      it(`in a bundle for the platform ${platform}, with or without the module condition`, () => {
        for (const conditions of [['module'], []]) {
          const { metafile } = buildSync({
            absWorkingDir: cwd,
            entryPoints: [platform === 'node' ? 'all.mjs' : 'browser.mjs'],
            outfile: 'bundle.mjs',
            bundle: true,
            minify: true,
            format: 'esm',
            metafile: true,
            platform,
            conditions,
          });
          expect(node('bundle.mjs')).to.equal('one copy');
          expect(Object.keys(metafile.inputs).join()).not.to.include('dist/commonjs');
        }
      });
    }
  });

  it('the entry points share one core under tsx and ts-node', () => {
    expect([tool('tsx', 'script.ts'), tool('ts-node', 'script.ts')]).to.eql(['4 1', '4 1']);
  });

  it('a Node that cannot require ES modules loads a folder of both kinds', () => {
    const script = `require('callwire/node').loadFolder('operations')
      .then(({ imported, required }) => console.log(imported(), required()))`;
    expect(node('--no-experimental-require-module', '-e', script)).to.equal('imported required');
  });

  const MODERN = [{ module: 'node16' }, { module: 'nodenext' }];
  const NODE10 = { module: 'commonjs', moduleResolution: 'node10' };
  // TypeScript 6 deprecates node10, and 7 has removed it.
  for (const [version, tsc, settings] of [
    ['5.4', `${here}node_modules/typescript-5/bin/tsc`, [NODE10, ...MODERN]],
    [
      '6',
      `${root}node_modules/typescript/bin/tsc`,
      [{ ...NODE10, ignoreDeprecations: '6.0' }, ...MODERN],
    ],
    ['7', `${here}node_modules/typescript-7/bin/tsc`, MODERN],
  ]) {
    for (const options of settings) {
      it(`TypeScript ${version} compiles every entry point with module ${options.module}`, () => {
        const isMixed = options.module !== 'commonjs';
        const outDir = `out/${version}-${options.module}`;
        // BullMQ's declarations are not ours to check. compilers.test.ts checks ours.
        const checks = { strict: true, declaration: true, skipLibCheck: true, types: [] };
        const compilerOptions = { ...options, ...checks, target: 'es2020', outDir };
        const project = {
          compilerOptions,
          files: ['tokens.ts', isMixed ? 'main.mts' : 'script.ts'],
        };
        writeFileSync(join(cwd, 'check.json'), JSON.stringify(project));
        node(tsc, '-p', 'check.json');
        // In main.mts, a token and a container from CommonJS meet those of an ES module.
        if (isMixed) expect(node(`${outDir}/main.mjs`)).to.equal('Hello Fry 4 1');
        else expect(node(`${outDir}/script.js`)).to.equal('4 1');
      });
    }
  }
});
