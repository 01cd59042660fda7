import { once } from 'node:events';
import { recorder } from 'callwire/testing';
import { expect } from 'chai';
import { gate } from '../support/async.js';
import { launchProgram, until, work } from './support/shell.js';
import createApp from './work/examples/shipping/app.js';
import * as onExpress from './work/examples/shipping/express.js';
import * as onFastify from './work/examples/shipping/fastify.js';
import { Db, Notifier, RequestId } from './work/examples/shipping/tokens.js';

const frameworks = {
  async Express(app) {
    const server = onExpress.createServer(app).listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server;
  },
  async Fastify(app) {
    const instance = onFastify.createServer(app);
    await instance.listen({ port: 0, host: '127.0.0.1' });
    return instance.server;
  },
};

async function send(origin, method, path, { body, headers = {}, signal } = {}) {
  if (body !== undefined) headers['content-type'] = 'application/json';
  const response = await fetch(origin + path, {
    method,
    headers,
    signal,
    body: JSON.stringify(body),
  });
  return { status: response.status, ...(await response.json()) };
}

function isDisposed(scope) {
  try {
    scope.resolve(RequestId);
    return false;
  } catch (error) {
    return error.code === 'DISPOSED';
  }
}

for (const [framework, listen] of Object.entries(frameworks)) {
  describe(`the shipping service on ${framework}`, () => {
    const app = createApp();
    const scopes = [];
    const logged = recorder();
    const { error: logError } = console;
    let server, request;
    const book = (body, headers) => request('POST', '/parcels', { body, headers });
    const deliver = (id, options) => request('POST', `/parcels/${id}/delivery`, options);

    before(async () => {
      await app.start();
      server = await listen({ createScope: () => scopes[scopes.push(app.createScope()) - 1] });
      request = (...args) => send(`http://127.0.0.1:${server.address().port}`, ...args);
      console.error = logged;
    });

    afterEach(async () => {
      await until(() => scopes.every(isDisposed));
      await app.restoreAll();
      scopes.length = 0;
    });

    after(async () => {
      console.error = logError;
      server.close().closeAllConnections();
      const db = app.resolve(Db);
      await app.dispose();
      expect(db.closed).to.equal(true);
    });

    it('calls a notifier that is swapped in while it runs', async () => {
      const { id } = await book({ destination: 'Mars' });
      const notifier = recorder();
      app.override(Notifier, notifier);
      expect(await deliver(id)).to.include({ status: 200, delivered: true, kilos: 1 });
      expect(notifier.calls.map(([parcel]) => parcel.id)).to.eql([id]);
      expect((await request('GET', `/parcels/${id}`)).history).to.eql(['delivered']);
      expect([(await deliver(id)).status, notifier.calls.length]).to.eql([404, 1]);
    });

    it('rolls back when an observer throws', async () => {
      const { id } = await book({ destination: 'Mars' });
      app.override(Notifier, () => Promise.reject(new Error('no signal')));
      expect((await deliver(id)).status).to.equal(500);
      expect(logged.calls.at(-1)[0].errors[0].message).to.equal('no signal');
      expect(await request('GET', `/parcels/${id}`)).to.deep.include({
        delivered: false,
        history: [],
      });
    });

    it("answers bad input with a 400 and the library's message", async () => {
      const answers = await Promise.all([
        book({}),
        book({ destination: 'Mars', kilos: -1 }),
        book({ destination: 'Mars', kilo: 1 }),
        book({ destination: 'Mars', requestId: 'forged' }),
        book([]),
        request('GET', '/parcels/abc'),
      ]);
      const messages = [
        'BookParcel: the option "destination" is missing',
        'BookParcel: "kilos" is invalid',
        'Did you mean "kilos"?',
        'unknown option "requestId"',
        'Unexpected argument an array',
        'FindParcel: "id" is invalid: expected a parcel number',
      ];
      answers.forEach(({ status, error }, index) => {
        expect(status).to.equal(400);
        expect(error).to.include(messages[index]);
      });
    });

    it('keeps 1,000 requests apart, 50 at a time, a tenth of them failing', async () => {
      let next = 0;
      async function client() {
        for (let n = next++; n < 1000; n = next++) {
          const name = `request ${n}`;
          const answer = await book({ destination: name, kilos: n % 10 }, { 'x-request-id': name });
          expect(answer).to.include(
            n % 10 ? { destination: name, request: name } : { status: 400 },
          );
        }
      }
      await Promise.all(Array.from({ length: 50 }, client));
      const { rows } = await app
        .resolve(Db)
        .query('select id from parcels where destination = request');
      expect([rows.length, scopes.length, scopes.filter(isDisposed).length]).to.eql([
        900, 1000, 1000,
      ]);
    });

    it('disposes the scopes of aborted requests, once their work is done', async () => {
      const { id } = await book({ destination: 'Mars' });
      const [entered, finish] = [gate(), gate()];
      app.override(Notifier, () => (entered.open(), finish.promise));
      const aborter = new AbortController();
      const requests = [1, 2, 3].map(() =>
        deliver(id, { signal: aborter.signal }).catch((e) => e.name),
      );
      await entered.promise;
      await until(() => scopes.length === 4);
      aborter.abort();
      expect(await Promise.all(requests)).to.eql(Array(3).fill('AbortError'));
      expect(scopes.filter(isDisposed)).to.have.length(1);
      finish.open();
      await until(() => scopes.every(isDisposed));
      expect((await request('GET', `/parcels/${id}`)).history).to.eql(['delivered']);
    });
  });
}

describe('the shipping program', () => {
  it('serves, and closes its database on a signal', async () => {
    const program = launchProgram(`${work}examples/shipping/main.ts`, { PORT: '0' });
    try {
      const [origin] = await program.printed(/http:\S+/);
      expect(await send(origin, 'GET', '/parcels/1')).to.include({ status: 404 });
      expect(await program.stop('SIGTERM')).to.equal(0);
      await program.printed(/The database is closed/);
    } finally {
      await program.stop();
    }
  });
});
