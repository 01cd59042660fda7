import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { featureFiles } from '../bench/features.js';
import { attempt, here, root, work } from './support/shell.js';

const compilers = {
  '5.4': `${here}node_modules/typescript-5/bin/tsc`,
  '6.0': `${root}node_modules/typescript/bin/tsc`,
  '7.': `${here}node_modules/typescript-7/bin/tsc`,
};
const resolutions = { nodenext: 'nodenext', bundler: 'esnext' };

function compile(tsc, folder, options, include = ['**/*.ts']) {
  const compilerOptions = {
    strict: true,
    target: 'es2022',
    module: 'nodenext',
    types: [],
    noEmit: true,
    ...options,
  };
  writeFileSync(`${work}${folder}/check.json`, JSON.stringify({ compilerOptions, include }));
  const { status, stdout, stderr } = attempt(process.execPath, [
    tsc,
    '-p',
    `${work}${folder}/check.json`,
  ]);
  expect(status, stdout + stderr).to.equal(0);
}

function writeLargeWirings() {
  const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
  const header = `
    import { createContainer, MethodObject, param, token } from 'callwire';
    class Twice extends MethodObject({ n: param<number>() }) { call() { return this.n * 2; } }`;
  const provider = (i) => (i % 2 ? 'Twice' : `(n: number) => n + ${i}`);
  mkdirSync(`${work}large`, { recursive: true });
  writeFileSync(
    `${work}large/chain.ts`,
    `${header}
    export const app = createContainer()${lines(200, (i) => `.register('n${i}', ${provider(i)})`)};
    export const sum: number = app.call('n0', 1) + app.call('n199', 1);
    // @ts-expect-error
    app.call('n0', 'text');`,
  );
  writeFileSync(
    `${work}large/statements.ts`,
    `${header}
    const app = createContainer();
    ${lines(1000, (i) => `const T${i} = token<(n: number) => number>('t${i}'); app.register(T${i}, ${provider(i)});`)}
    export const result: number = app.call(T999, 1);`,
  );
}

function writeFeatures() {
  for (const [folder, missing] of [
    ['features', false],
    ['lacking', true],
  ]) {
    mkdirSync(work + folder, { recursive: true });
    for (const [name, text] of Object.entries(featureFiles({ checked: true, missing }))) {
      writeFileSync(`${work}${folder}/${name}`, text);
    }
  }
}

function writeLibraryAndItsUser() {
  cpSync(`${here}fixtures/library`, `${work}library`, { recursive: true });
  mkdirSync(`${work}jobs`, { recursive: true });
  writeFileSync(
    `${work}jobs/index.ts`,
    `import { jobData } from 'callwire/bullmq';
    export const data = jobData('nightly');`,
  );
  mkdirSync(`${work}user`, { recursive: true });
  writeFileSync(
    `${work}user/main.ts`,
    `import { app, Shout, Stereo } from '../library/out/index.js';
    export const texts: string[] = [app.call('announce', 'hi'), Shout.call('hi', { times: 2 })];
    export const band: string = app.create(Stereo, { band: 'FM' }).band;
    // @ts-expect-error
    app.call('Shout', 'hi', {});`,
  );
}

describe('the published types', () => {
  before(() => {
    writeLargeWirings();
    writeFeatures();
    writeLibraryAndItsUser();
  });

  for (const [version, tsc] of Object.entries(compilers)) {
    for (const [moduleResolution, module] of Object.entries(resolutions)) {
      describe(`under TypeScript ${version} with ${moduleResolution}`, () => {
        const options = { module, moduleResolution };

        it('pass the type tests', () => {
          expect(attempt(process.execPath, [tsc, '-v']).stdout).to.include(`Version ${version}`);
          expect(readdirSync(`${work}types`)).to.include('declared.ts');
          // The declarations of zod and BullMQ are not ours to check. The other tests check ours.
          compile(tsc, 'types', { ...options, skipLibCheck: true });
        });

        it('take a chain of 200 registrations, and 1,000 statements', () => {
          compile(tsc, 'large', options);
        });

        it('check 200 registrations in 20 features, and name what is missing', () => {
          compile(tsc, 'features', options);
          expect(() => compile(tsc, 'lacking', options)).to.throw(
            /NothingProvides<ValueToken<Config7>/,
          );
        });

        it("can be exported from a user's library", () => {
          const emit = { noEmit: false, declaration: true, rootDir: '.', outDir: 'out' };
          compile(tsc, 'library', { ...options, ...emit }, ['index.ts']);
          compile(tsc, 'user', options);
          compile(tsc, 'jobs', { ...options, ...emit, skipLibCheck: true }, ['index.ts']);
        });
      });
    }
  }
});

describe('the examples', () => {
  it("compile, in only the syntax that Node's type stripping accepts", () => {
    compile(compilers['6.0'], 'examples', {
      types: ['node'],
      skipLibCheck: true,
      erasableSyntaxOnly: true,
      verbatimModuleSyntax: true,
      allowImportingTsExtensions: true,
    });
  });
});
