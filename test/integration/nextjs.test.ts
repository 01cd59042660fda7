// The files of the Next.js page, with those of fixtures/next around them, in the real Next.js.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { projectFrom } from './support/projects.js';
import { here, launch, root, run, until } from './support/shell.js';

const page = readFileSync(`${root}docs/nextjs.md`, 'utf8');
const blocks = [...page.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, text]) => ({
  file: /^\/\/ (\S+)\n/.exec(text)[1],
  text,
}));

const env = {
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  NO_COLOR: '1',
  // Left unset, so that each command of Next.js chooses its own mode.
  NODE_ENV: undefined,
  NODE_OPTIONS: `--require ${JSON.stringify(`${here}fixtures/next/loopback-only.cjs`)}`,
};
const projects = {};

for (const [version, ...flags] of [['14'], ['16'], ['16', '--webpack']]) {
  describe(['Next.js', version, ...flags].join(' '), () => {
    let cwd, next, server, url;

    function write(file, text) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), text);
    }
    const read = (file) => readFileSync(join(cwd, file), 'utf8');

    /** What the database has seen since this was last called. */
    function events() {
      const lines = read('events').split('\n').filter(Boolean);
      write('events', '');
      return lines;
    }

    async function serve(...command) {
      const args = [next, ...command, '--hostname', '127.0.0.1', '--port', '0'];
      server = launch(process.execPath, args, env, { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
      [, url] = await server.printed(/(http:\/\/127\.0\.0\.1:\d+)[^]*Ready/);
    }
    const post = (path, body, headers) =>
      fetch(url + path, { method: 'POST', body, headers, redirect: 'manual' });
    const textOf = async (response) => (await response).text();
    const home = () => textOf(fetch(url));

    before(() => {
      cwd = projects[version] ??= projectFrom(`next-${version}`);
      next = join(cwd, 'node_modules/next/dist/bin/next');
      rmSync(join(cwd, '.next'), { recursive: true, force: true });
      cpSync(`${here}fixtures/next`, cwd, { recursive: true });
      for (const { file, text } of blocks) write(file, text);
      write('events', '');
    });

    describe('in production', () => {
      before(async () => {
        run(process.execPath, [next, 'build', ...flags], { cwd, env: { ...process.env, ...env } });
        await serve('start');
      });
      after(() => server?.stop('SIGTERM'));

      it('opens no pool to build or to start', () => expect(events()).to.eql([]));

      it('runs a container in middleware at the edge', async () => {
        expect(await textOf(fetch(`${url}/edge`))).to.equal('Hello from the edge: true');
      });

      it('sends the browser a token, and no container', () => {
        const scripts = readdirSync(join(cwd, '.next/static'), { recursive: true })
          .filter((file) => file.endsWith('.js'))
          .map((file) => read(`.next/static/${file}`))
          .join();
        const found = ['valueToken', 'createScope', 'jitless'].filter((name) =>
          scripts.includes(name),
        );
        expect(found).to.eql(['valueToken']);
      });

      it('fails while the database is down, and then opens one pool for pages and routes', async () => {
        const both = () => Promise.all([fetch(url), post('/notes', 'a route')]);
        write('down', '');
        expect((await both()).map(({ status }) => status)).to.eql([500, 500]);
        rmSync(join(cwd, 'down'));
        const [html, text] = await Promise.all((await both()).map(textOf));
        expect(html).to.include('<p>Added a page in light</p><label>greeting</label>');
        expect(text).to.equal('Added a route in light');
        expect(events()).to.have.members(['open', 'insert a page', 'insert a route']);
      });

      it('runs a server action on that pool', async () => {
        const form = new FormData();
        form.set(/\$ACTION_ID_\w+/.exec(await home())[0], '');
        form.set('text', 'an action');
        await textOf(post('/', form, { origin: url }));
        expect(events()).to.eql(['insert a page', 'insert an action', 'insert a page']);
      });

      it('gives requests that overlap a scope each', async () => {
        const themes = ['red', 'green', 'blue'];
        const add = (theme) => textOf(post('/notes', 'it', { cookie: `theme=${theme}` }));
        expect(await Promise.all(themes.map(add))).to.eql(themes.map((t) => `Added it in ${t}`));
        expect(events()).to.eql(Array(3).fill('insert it'));
      });

      it('closes the scope, and not the pool, after a failure and after a redirect', async () => {
        expect((await post('/failing', 'throw')).status).to.equal(500);
        expect((await post('/failing', 'redirect')).status).to.equal(307);
        expect(events()).to.eql(['throw', 'unlock', 'redirect', 'unlock']);
      });
    });

    // Next.js 14 has already covered reloading under webpack, which is slow.
    if (flags.includes('--webpack')) return;

    describe('in development', () => {
      before(() => serve('dev'));
      after(() => server?.stop('SIGTERM'));

      it('runs the new code after a save, on the pool that it opened first', async () => {
        const source = read('lib/notes.ts');
        for (const word of ['Added', 'Saved']) {
          write('lib/notes.ts', source.replace('Added', word));
          await until(async () => (await home()).includes(`${word} a page`));
          await until(async () => (await textOf(post('/notes', 'it'))) === `${word} it in light`);
        }
        expect(events().filter((event) => !event.startsWith('insert'))).to.eql(['open']);
      });
    });
  });
}
