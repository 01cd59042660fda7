// What only a real process shows. It runs the built command on plain Node, with no tsx in the way.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { root } from '../support/compile.js';
import { folderWith } from '../support/folders.js';

describe('the command, as a process', () => {
  const built = folderWith({ 'package.json': '{"type":"module"}' });
  const importOf = (path) => JSON.stringify(pathToFileURL(join(built, path)).href);
  const app = `
    import { existsSync, writeFileSync } from 'node:fs';
    import { createContainer, factory, injected } from ${importOf('index.js')};
    const closing = (name, lifetime) => factory({}, () => () => 1, { lifetime, async dispose() {
      console.error('closing');
      await new Promise((done) => setTimeout(done, 10));
      console.log('closed', name);
    } });
    const using = (work) => injected({ db: 'db', tx: 'tx' }, work);
    export default createContainer().registerAll({
      db: closing('db', 'singleton'),
      tx: closing('tx', 'scoped'),
      forget: using(() => void Promise.reject(new Error('forgotten'))),
      crash: using(() => new Promise(() => setTimeout(() => JSON.parse('{')))),
      hang: using(() => new Promise(() => {})),
      wait: using(() => new Promise(() => { console.log('waiting'); setInterval(() => {}, 100); })),
      drain: using(() => new Promise((done) => {
        const timer = setInterval(() => {}, 100);
        process.prependOnceListener('SIGTERM', () => setTimeout(() => (clearInterval(timer), done('drained')), 20));
        console.log('waiting');
      })),
      ...Object.fromEntries(['unhandledRejection', 'uncaughtException'].map((event) => [event, using(() => new Promise((done) => {
        process.on(event, () => done('handled'));
        Promise.reject(new Error('forgotten'));
      }))])),
      resend: using(() => new Promise(() => {
        setInterval(() => {}, 100);
        process.on('SIGTERM', function onlyIfAlone() {
          if (process.listenerCount('SIGTERM') === 1) process.off('SIGTERM', onlyIfAlone).kill(process.pid);
        });
        setImmediate(console.log, 'waiting');
      })),
      fail: using(() => JSON.parse('{')),
      stuck: factory({}, () => () => 1, { dispose: () => new Promise(() => {}) }),
    });`;
  const CLOSED = 'closed tx\nclosed db\n';

  before(() => {
    const entryPoints = ['index.ts', 'cli/index.ts', 'node/index.ts'].map(
      (name) => `${root}lib/${name}`,
    );
    buildSync({
      entryPoints,
      outdir: built,
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      target: 'es2022',
    });
  });

  async function callwire(files, args, meanwhile = () => undefined) {
    const cwd = folderWith({ 'package.json': '{"type":"module"}', ...files });
    const child = spawn(process.execPath, [join(built, 'cli/index.js'), ...args], { cwd });
    const printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].on('data', (chunk) => (printed[name] += chunk));
    const [[code]] = await Promise.all([once(child, 'close'), meanwhile(child)]);
    return { code, ...printed };
  }
  const call = (name, meanwhile) =>
    callwire({ 'app.js': app }, ['call', 'app.js', name], meanwhile);

  for (const [name, reason] of Object.entries({
    forget: 'forgotten',
    crash: 'SyntaxError',
    hang: 'The call of "hang" never finished',
  })) {
    it(`fails, says why and disposes after a call that does this: ${name}`, async () => {
      const { code, stdout, stderr } = await call(name);
      expect([code, stdout]).to.eql([1, CLOSED]);
      expect(stderr).to.include(reason);
    });
  }

  it('reports a disposer or a module that never finishes', async () => {
    const [stuck, loading] = await Promise.all([
      call('stuck'),
      callwire({ 'app.js': 'await new Promise(() => {})' }, ['check', 'app.js']),
    ]);
    expect([stuck.code, loading.code]).to.eql([1, 1]);
    expect(stuck.stderr + loading.stderr).to.match(
      /A disposer of the container never finished[^]*Loading the module never/,
    );
  });

  for (const [signal, code] of Object.entries({ SIGINT: 130, SIGTERM: 143 })) {
    it(`disposes on ${signal}`, async () => {
      const result = await call('wait', (child) =>
        once(child.stdout, 'data').then(() => child.kill(signal)),
      );
      expect(result).to.include({ code, stdout: `waiting\n${CLOSED}` });
    });
  }

  it('lets a callable that handles SIGTERM finish', async () => {
    const result = await call('drain', (child) =>
      once(child.stdout, 'data').then(() => child.kill('SIGTERM')),
    );
    expect(result).to.include({ code: 0, stdout: `waiting\ndrained\n${CLOSED}` });
  });

  it('disposes when a library that listens for SIGTERM sends it again, as signal-exit does', async () => {
    const result = await call('resend', (child) =>
      once(child.stdout, 'data').then(() => child.kill('SIGTERM')),
    );
    expect(result).to.include({ code: 143, stdout: `waiting\n${CLOSED}` });
  });

  it("leaves an unhandled rejection to the program's own handler", async () => {
    for (const result of await Promise.all([
      call('unhandledRejection'),
      call('uncaughtException'),
    ])) {
      expect(result).to.include({ code: 0, stdout: `handled\n${CLOSED}` });
    }
  });

  it('disposes although stderr is closed', async () => {
    expect(await call('fail', (child) => child.stderr.destroy())).to.include({
      code: 1,
      stdout: CLOSED,
    });
  });

  const utf16 = Buffer.from('\uFEFFexport default () => 1', 'utf16le');
  const unloadable = [
    [{ 'a/UP.JS': 'export default () => 1' }, /Rename it to end in \.js/],
    [{ 'a/wide.js': utf16 }, /wide\.js is saved as UTF-16/],
    [
      { 'a/first.js': 'import "../wide.js"', 'wide.js': utf16.subarray(2) },
      /wide\.js is saved as UTF-16/,
    ],
    [
      { 'a/first.js': 'console.log("ran"); import "../second.js"', 'second.js': '\n\nlet let' },
      /syntax error is at .*second\.js:3/,
    ],
    [
      { 'a/first.cjs': 'require("../second.cjs")', 'second.cjs': '\nlet a = ;' },
      /syntax error is at .*second\.cjs:2/,
    ],
  ];
  for (const [files, advice] of unloadable) {
    it(`and loadFolder say why a file does not load: ${Object.keys(files)}`, async () => {
      const loader = `import { loadFolder } from ${importOf('node/index.js')}; await loadFolder('a');`;
      const runs = [Object.keys(files)[0], 'app.js'].map((module) =>
        callwire({ ...files, 'app.js': loader }, ['check', module]),
      );
      for (const { code, stdout, stderr } of await Promise.all(runs)) {
        expect([code, stdout]).to.eql([1, '']);
        expect(stderr).to.match(advice).and.not.include('tsx');
      }
    });
  }
});
