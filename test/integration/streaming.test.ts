// The streaming recipe of the servers page, in the real Hono on a socket.
import { once } from 'node:events';
import { cpSync, writeFileSync } from 'node:fs';
import { serve } from '@hono/node-server';
import { createContainer, factory } from 'callwire';
import { within } from 'callwire/context';
import { expect } from 'chai';
import { Hono } from 'hono';
import { streamText } from 'hono/streaming';
import sinon from 'sinon';
import { blocksOf } from '../support/pages.js';
import { here, root, run, until, work } from './support/shell.js';

describe('a streamed answer', () => {
  const folder = `${work}streaming/`;
  const failure = new Error('The cursor broke');
  let files, server, closed, logged;

  before('type-checks and compiles the recipe', async () => {
    cpSync(`${here}fixtures/streaming`, folder, { recursive: true });
    writeFileSync(`${folder}stream.ts`, blocksOf('docs/servers.md', 'typescript').join(''));
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      target: 'es2023',
      types: ['node'],
      skipLibCheck: true,
      outDir: 'compiled',
    };
    writeFileSync(`${folder}tsconfig.json`, JSON.stringify({ compilerOptions }));
    run(process.execPath, [`${root}node_modules/typescript/bin/tsc`, '-p', folder]);
    const loading = ['report', 'stream'].map((name) => import(`${folder}compiled/${name}.js`));
    files = Object.assign({}, ...(await Promise.all(loading)));
  });

  beforeEach(() => {
    closed = 0;
    logged = sinon.stub(console, 'error');
  });
  afterEach(() => {
    sinon.restore();
    server.close().closeAllConnections();
  });

  /** Asks for a report whose scoped cursor gives `rowAt(0)`, `rowAt(1)` and so on. */
  async function ask(rowAt, { route = files.report, close = () => undefined } = {}) {
    let index = 0;
    const open = () => ({ next: () => new Promise(setImmediate).then(() => rowAt(index++)) });
    const dispose = () => (closed++, close());
    const cursor = factory([], open, { lifetime: 'scoped', dispose });
    const hono = new Hono().get('/', route(createContainer().register(files.Cursor, cursor)));
    const options = { hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false };
    server = serve({ fetch: hono.fetch, ...options });
    await once(server, 'listening');
    return fetch(`http://127.0.0.1:${server.address().port}/`);
  }
  const twoRows = (index) => ['a', 'b'][index];
  const fail = () => Promise.reject(failure);

  it("pitfall: with the handler's scope, it is an empty 200", async () => {
    const route = (app) => async (c) => {
      const scope = app.createScope().provide(files.RequestId, '42');
      try {
        return within(scope, () =>
          streamText(c, async (stream) => {
            for await (const line of scope.call(files.Report)) await stream.writeln(line);
          }),
        );
      } finally {
        await scope.dispose();
      }
    };
    const response = await ask(twoRows, { route });
    expect([response.status, await response.text()]).to.eql([200, '']);
    expect(logged.args.flat().map(({ code }) => code)).to.eql(['DISPOSED']);
  });

  it('sends every line with the scope in force, and then closes the scope', async () => {
    expect(await (await ask(twoRows)).text()).to.match(/^([\w-]{36}) a\n\1 b\n$/);
    expect([closed, logged.args]).to.eql([1, []]);
  });

  it('reports a failure halfway in the body and the log, and closes the scope', async () => {
    const response = await ask((index) => (index ? fail() : 'a'));
    expect(await response.text()).to.match(/^\S+ a\nThe report failed\n$/);
    expect([closed, logged.args]).to.eql([1, [[failure]]]);
  });

  it('reports a disposer that fails', async () => {
    const response = await ask(twoRows, { close: fail });
    expect(await response.text()).to.match(/ b\nThe report failed\n$/);
    expect(logged.args.flat().map(({ errors }) => errors)).to.eql([[failure]]);
  });

  it('stops, and closes the scope, when the client hangs up', async () => {
    const reader = (await ask(() => 'endless')).body.getReader();
    await reader.read();
    expect(closed).to.equal(0);
    await reader.cancel();
    await until(() => closed === 1);
  });
});
