// A Node that strips types itself. The user's project here has no tsx.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { deliveryStory } from '../scenarios/delivery-story.js';
import { folderWith } from '../support/folders.js';
import { programOf } from '../support/pages.js';
import { attempt, install, launch, root, run, tarball, work } from './support/shell.js';

const VERSION = 26;
const NODE_VARIABLE = `NODE_${VERSION}`;

/** Installs conda-forge's build of Node into a folder, and returns the path of the program. */
function installNode(folder) {
  if (attempt('micromamba', ['--version']).error) {
    throw new Error(
      `Install micromamba, or set ${NODE_VARIABLE} to the path of a Node ${VERSION}.`,
    );
  }
  const channel = ['--override-channels', '--channel=conda-forge'];
  run('micromamba', ['create', '--yes', `--prefix=${folder}`, ...channel, `nodejs=${VERSION}`]);
  return join(folder, 'bin/node');
}

describe(`on Node ${VERSION}`, () => {
  let cwd, node;
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const callwire = (...args) =>
    attempt(node, ['node_modules/callwire/dist/cli/index.js', ...args], { cwd });

  before(() => {
    cwd = folderWith(
      {
        'package.json': '{"private":true,"type":"module"}',
        'rate.ts': 'export const rate: number = 2;',
        'lib/index.ts': '',
      },
      'callwire-user-',
    );
    install(cwd, tarball);
    node = process.env[NODE_VARIABLE] ?? installNode(join(cwd, '.node'));
    expect(run(node, ['--version'])).to.include(`v${VERSION}.`);
  });

  it('the examples run as they are written', async () => {
    const outputOf = (example) => run(node, [`${work}examples/${example}.ts`]).trimEnd();
    expect(outputOf('delivery').split('\n')).to.eql(deliveryStory);
    expect(outputOf('contest')).to.include('You won!');
    expect(outputOf('rules')).to.include('Not found');

    const shipping = launch(node, [`${work}examples/shipping/main.ts`], { PORT: '0' });
    try {
      const [origin] = await shipping.printed(/http:\/\/127\.0\.0\.1:\d+/);
      expect((await fetch(`${origin}/parcels/abc`)).status).to.equal(400);
    } finally {
      await shipping.stop();
    }
  });

  for (const page of ['README.md', 'docs/guide.md']) {
    it(`the code of ${page} runs as it is written`, () => {
      write('page.ts', programOf(page));
      expect(attempt(node, ['page.ts'], { cwd })).to.include({ status: 0, stderr: '' });
    });
  }

  it("the engine's own `using` restores an override and disposes a container", () => {
    write(
      'using.js',
      `
      import { createContainer } from 'callwire';
      class Greeter {
        call = () => 'real';
        async [Symbol.asyncDispose]() { console.log('closed'); }
      }
      await using app = createContainer().register('greet', Greeter);
      {
        using fake = app.override('greet', () => 'fake');
        console.log(app.call('greet'));
      }
      console.log(app.call('greet'));`,
    );
    expect(run(node, ['using.js'], { cwd })).to.equal('fake\nreal\nclosed\n');
  });

  it('a CommonJS module gives the same names as on older Nodes', () => {
    write('legacy.cjs', 'module.exports = () => 1; module.exports.shout = () => 2;');
    write(
      'names.js',
      `
      import { createContainer } from 'callwire';
      import * as legacy from './legacy.cjs';
      console.log(createContainer().registerAll(legacy).names().join());`,
    );
    for (const each of [process.execPath, node]) {
      expect(run(each, ['names.js'], { cwd })).to.equal('default,shout\n');
    }
  });

  it('the command calls a TypeScript module that loads a TypeScript folder', () => {
    const called = callwire('call', `${work}examples/app.ts`, 'billing.calculateTax', '50');
    expect(called).to.include({ status: 0, stdout: '5\n', stderr: '' });
  });

  const RULE = 'Without tsx, Node only strips types';
  const beyondStripping = {
    'an enum': ['\nenum Size { Small }', 'Install tsx', /operation\.ts:2$/m],
    'an import of compiled JavaScript': ['import "../rate.js";', RULE, /rate\.js/],
    'an import of a folder': ['import "../lib";', RULE, /Directory import/],
    'a type among values': ['import { Container } from "callwire";', RULE, /operation\.ts:1$/m],
    'a decorator': ['@Object class Courier {}', RULE, /token/],
  };
  for (const [what, [source, advice, detail]] of Object.entries(beyondStripping)) {
    it(`the command and loadFolder say what to do about ${what}`, () => {
      mkdirSync(join(cwd, 'operations'), { recursive: true });
      write('operations/operation.ts', source);
      const { status, stderr } = callwire('check', 'operations/operation.ts');
      expect(status).to.equal(1);
      expect(stderr).to.include(advice).and.match(detail);

      write(
        'load.js',
        `
        import { loadFolder } from 'callwire/node';
        await loadFolder('operations').catch((error) => console.log(error.code, error.message));`,
      );
      expect(run(node, ['load.js'], { cwd }))
        .to.match(/^BUILD_FAILED/)
        .and.include(advice);
    });
  }

  it("the command gives a module's own failure with its place, and no word of tsx", () => {
    write('throws.ts', 'const reason: string = "no depot";\nthrow new Error(reason);');
    expect(callwire('check', 'throws.ts').stderr).to.match(
      /^Cannot load throws.ts: no depot\n +at .*throws\.ts:2:\d+\n$/,
    );
  });

  it('the tests of behaviour pass', () => {
    const output = run(
      node,
      ['node_modules/mocha/bin/mocha.js', '--reporter=dot', '--ignore=test/{types,docs}/**'],
      { cwd: root },
    );
    expect(output).to.match(/\d+ passing/);
  });
});
