import { copyFileSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { deliveryStory } from '../scenarios/delivery-story.js';
import { folderWith } from '../support/folders.js';
import { attempt, install, root, run, tarball } from './support/shell.js';

/** A repository of the working tree, so that uncommitted changes are tested too. */
function repository() {
  const folder = folderWith({}, 'callwire-repository-');
  const files = run('git', ['ls-files', '-z', '-co', '--exclude-standard'], { cwd: root });
  for (const file of files.split('\0').filter((name) => name && existsSync(root + name))) {
    cpSync(root + file, join(folder, file));
  }
  const git = (...args) => run('git', args, { cwd: folder });
  git('init');
  git('add', '.');
  git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '-m', 'Snapshot');
  return `git+file://${folder}`;
}

function projectWith(source) {
  const cwd = folderWith({ 'package.json': '{"private":true}' }, 'callwire-user-');
  install(cwd, source);
  return cwd;
}

for (const [way, source] of Object.entries({
  'npm pack': () => tarball,
  'a git URL': repository,
})) {
  describe(`installed from ${way}, outside the checkout`, () => {
    let cwd;
    before(() => (cwd = projectWith(source())));
    const linesFrom = (...args) => run(process.execPath, args, { cwd }).trimEnd().split('\n');

    it('runs the delivery story through import and through require', () => {
      const entryPoints = [`${root}docs/examples/delivery.ts`];
      const story = buildSync({ entryPoints, write: false }).outputFiles[0].text;
      const required = story.replace(
        /import (\{[^}]*\}) from ("[^"]*")/g,
        'const $1 = require($2)',
      );
      writeFileSync(join(cwd, 'story.mjs'), story);
      writeFileSync(join(cwd, 'story.cjs'), `(async () => { ${required} })()`);
      expect(linesFrom('story.mjs')).to.eql(deliveryStory);
      expect(linesFrom('story.cjs')).to.eql(deliveryStory);
    });

    it('is one module to import and to require, and loads without its optional peers', () => {
      const script = `
        for (const name of ['callwire', 'callwire/testing', 'callwire/context', 'callwire/node', 'callwire/bullmq']) {
          const [required] = Object.entries(require(name));
          import(name).then((imported) => console.log(imported[required[0]] === required[1]));
        }`;
      expect(linesFrom('-e', script)).to.eql(Array(5).fill('true'));
      for (const peer of ['bullmq', '@opentelemetry/api']) {
        expect(existsSync(join(cwd, 'node_modules', peer))).to.equal(false);
      }
    });
  });
}

describe('the installed command', () => {
  let cwd;
  const callwire = (...args) => attempt(join(cwd, 'node_modules/.bin/callwire'), args, { cwd });
  before(() => {
    cwd = projectWith(tarball);
    const source = `
      import { createContainer } from 'callwire';
      setInterval(() => {}, 1000);
      export default createContainer().register('repeat', (text, times) => text.repeat(times));`;
    writeFileSync(join(cwd, 'app.mjs'), source);
    writeFileSync(join(cwd, 'app.mts'), `${source} export enum NotErasable { A }`);
    copyFileSync(join(cwd, 'app.mts'), join(cwd, 'commonjs.ts'));
  });

  it('prints all of a long result, and exits although the module keeps a timer', () => {
    const { status, stdout } = callwire('call', 'app.mjs', 'repeat', 'ab', '300000');
    expect([status, stdout.length]).to.eql([0, 600_001]);
  });

  it('has a version, and exit codes', () => {
    const { version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));
    expect(callwire('--version')).to.include({ status: 0, stdout: `${version}\n` });
    expect(callwire('call', 'app.mjs', 'repaet')).to.include({ status: 1, stdout: '' });
    expect(callwire('chek')).to.include({ status: 2, stdout: '' });
  });

  it('asks for tsx where Node cannot load TypeScript, and then uses it', () => {
    expect(callwire('check', 'app.mts').stderr).to.include('Install tsx');
    install(cwd, 'tsx@4');
    for (const module of ['app.mts', 'commonjs.ts']) {
      expect(callwire('call', module, 'repeat', 'a', '2')).to.include({
        stdout: 'aa\n',
        stderr: '',
      });
    }
  });
});

describe('a project with BullMQ 5', () => {
  it('can install the package', () => {
    const cwd = folderWith({ 'package.json': '{"private":true}' }, 'callwire-user-');
    install(cwd, '--ignore-scripts', 'bullmq@5', tarball);
    expect(run('npm', ['ls', 'bullmq'], { cwd })).to.match(/callwire[^]*bullmq@5.*deduped/);
  });
});

describe('the builds for Node and for bundlers', () => {
  let cwd;
  before(() => {
    cwd = projectWith(tarball);
    const entryPoints = [`${root}docs/examples/delivery.ts`];
    buildSync({ entryPoints, outfile: join(cwd, 'story.mjs') });
  });
  const story = (...flags) => attempt(process.execPath, [...flags, 'story.mjs'], { cwd });
  const told = `${deliveryStory.join('\n')}\n`;

  it('come with the licence of each inlined package', () => {
    const notices = readFileSync(
      join(cwd, 'node_modules/callwire/dist/THIRD-PARTY-LICENSES.txt'),
      'utf8',
    );
    for (const text of [
      '# inversify 8',
      '# @inversifyjs/core',
      'MIT',
      '# reflect-metadata',
      'Apache',
    ]) {
      expect(notices).to.include(text);
    }
  });

  it('the one for Node evaluates inversify at the first singleton', () => {
    // inversify's modules make registered symbols as they are evaluated.
    const script = `
      const [keys, symbolFor] = [[], Symbol.for];
      Symbol.for = (key) => (keys.push(key), symbolFor(key));
      const { createContainer, factory, valueToken } = require('callwire');
      for (const lifetime of ['transient', 'singleton']) {
        createContainer().resolve(valueToken('one', { default: factory({}, () => 1, { lifetime }) }));
        console.log(lifetime, keys.some((key) => key.startsWith('@inversifyjs')));
      }`;
    expect(run(process.execPath, ['-e', script], { cwd })).to.equal(
      'transient false\nsingleton true\n',
    );
  });

  it('both run the delivery story, and only the one for bundlers loads inversify', () => {
    expect([story().stdout, story('--conditions=module').stdout]).to.eql([told, told]);
    for (const name of ['inversify', 'reflect-metadata']) {
      rmSync(join(cwd, 'node_modules', name), { recursive: true });
    }
    expect(story().stdout).to.equal(told);
    expect(story('--conditions=module').stderr).to.include('ERR_MODULE_NOT_FOUND');
  });
});

describe('the packed package', () => {
  it('is clean under publint', () => {
    expect(run('npx', ['--no', '--', 'publint', 'run', tarball, '--strict'])).to.include(
      'All good',
    );
  });

  it('is clean under arethetypeswrong, in every resolution mode', () => {
    const report = run('npx', ['--no', '--', 'attw', tarball, '--profile', 'strict']);
    expect(report).to.include('No problems found').and.include('callwire/bullmq');
  });
});
