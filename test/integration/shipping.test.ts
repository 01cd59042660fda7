import { writeFileSync } from 'node:fs';
import { Agent, request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { partial, recorder, spy } from 'callwire/testing';
import { expect } from 'chai';
import { gate } from '../support/async.js';
import { launchProgram, until, work } from './support/shell.js';
import shipping from './work/examples/shipping/app.js';
import { Db } from './work/examples/shipping/database.js';
import { Print } from './work/examples/shipping/logging.js';
import { Notifier } from './work/examples/shipping/parcels.js';
import { Parcels } from './work/examples/shipping/repository.js';
import { Port, Router } from './work/examples/shipping/server.js';

const agent = new Agent({ keepAlive: true });
after(() => agent.destroy());

function send(origin, method, path, { body, id, signal } = {}) {
  const headers = {
    ...(body && { 'content-type': 'application/json' }),
    ...(id && { 'x-request-id': id }),
  };
  return new Promise((resolve, reject) => {
    httpRequest(origin + path, { method, headers, signal, agent }, (response) =>
      resolve(
        text(response).then((json) => ({ status: response.statusCode, ...JSON.parse(json) })),
      ),
    )
      .on('error', reject)
      .end(JSON.stringify(body));
  });
}

for (const framework of ['express', 'fastify', 'hono']) {
  describe(`the shipping service on ${framework}`, () => {
    const print = recorder();
    const printed = () => print.calls.map(([line]) => line);
    let app, request;
    const book = (body, id) => request('POST', '/parcels', { body, id });
    const deliver = (id, options) => request('POST', `/parcels/${id}/delivery`, options);

    before(async () => {
      const { routes } = await import(`./work/examples/shipping/${framework}.js`);
      app = await shipping.with(Router, routes).with(Port, 0).with(Print, print).fresh().start();
      const [origin] = /http:\S+/.exec(printed()[0]);
      request = (...args) => send(origin, ...args);
    });
    beforeEach(() => (print.calls.length = 0));
    afterEach(() => app.restoreAll());
    after(() => app.dispose());

    it('has one repository method faked while it runs', async () => {
      const override = app.override(
        Parcels,
        partial({ find: async (id) => ({ id, destination: 'Nowhere' }) }),
      );
      const { id, destination } = await book({ destination: 'Mars' });
      const find = async () => (await request('GET', `/parcels/${id}`)).destination;
      expect([destination, await find()]).to.eql(['Mars', 'Nowhere']);
      await override.restore();
      expect(await find()).to.equal('Mars');
    });

    it('tells the notifier of a delivery, once', async () => {
      const { id } = await book({ destination: 'Mars' });
      const arrivals = spy(app, Notifier, 'arrived');
      expect(await deliver(id, { id: 'x' })).to.include({ status: 200, delivered: true, kilos: 1 });
      expect([(await deliver(id)).status, arrivals.calls.length]).to.eql([404, 1]);
      expect(printed()).to.include(`[x] Parcel ${id} has reached Mars`);
    });

    it('rolls back when the notifier throws', async () => {
      const { id } = await book({ destination: 'Mars' });
      app.override(Notifier, partial({ arrived: () => Promise.reject(new Error('no signal')) }));
      expect((await deliver(id, { id: 'x' })).status).to.equal(500);
      expect(printed()).to.include('[x] Failed: Error: no signal');
      expect(await request('GET', `/parcels/${id}`)).to.include({ delivered: false });
    });

    it("answers bad input with a 400 and the library's message", async () => {
      const cases = [
        [book({}), 'BookParcel: the option "destination" is missing'],
        [book({ destination: 'Mars', kilos: -1 }), 'BookParcel: "kilos" is invalid'],
        [book({ destination: 'Mars', kilo: 1 }), 'Did you mean "kilos"?'],
        [book({ destination: 'Mars', parcels: 'forged' }), 'unknown option "parcels"'],
        [book([]), 'Unexpected argument an array'],
        [request('GET', '/parcels/abc'), 'FindParcel: "id" is invalid: expected a parcel number'],
      ];
      for (const [answer, message] of cases) {
        expect((await answer).status).to.equal(400);
        expect((await answer).error).to.include(message);
      }
    });

    it('logs its own id for each of 1,000 concurrent requests', async () => {
      const ids = Array.from({ length: 1000 }, (_, n) => `request ${n}`);
      const answers = await Promise.all(ids.map((id) => book({ destination: id }, id)));
      expect(answers.map(({ destination }) => destination)).to.eql(ids);
      expect(printed().sort()).to.eql(ids.map((id) => `[${id}] Booked a parcel to ${id}`).sort());
    });

    it('closes its database only after the work for a client that has hung up', async () => {
      const { id } = await book({ destination: 'Mars' });
      const [entered, finish, aborter, db] = [
        gate(),
        gate(),
        new AbortController(),
        app.resolve(Db),
      ];
      app.override(Notifier, partial({ arrived: () => (entered.open(), finish.promise) }));
      const aborted = deliver(id, { signal: aborter.signal }).catch(({ name }) => name);
      await entered.promise;
      aborter.abort();
      expect(await aborted).to.equal('AbortError');

      const disposed = app.dispose();
      await until(() =>
        request('GET', '/parcels/abc', { signal: AbortSignal.timeout(200) }).catch(
          ({ code }) => code === 'ECONNREFUSED',
        ),
      );
      expect([db.closed, app.has(Db)]).to.eql([false, true]);
      finish.open();
      await disposed;
      expect([db.closed, printed().filter((line) => line.includes('Failed'))]).to.eql([true, []]);
    });
  });
}

describe('the shipping program', () => {
  it('on a SIGTERM under load, lets every accepted request finish before the database closes', async () => {
    // The real program, with a line for each request that the server has accepted.
    const path = `${work}examples/shipping/watched.js`;
    writeFileSync(
      path,
      `import { subscribe } from 'node:diagnostics_channel';
      subscribe('http.server.request.start', ({ request }) => console.log('accepted', request.headers['x-request-id']));
      await import('./main.ts');`,
    );
    const program = launchProgram(path, { PORT: '0' });
    try {
      const [origin] = await program.printed(/http:\S+/);
      const answered = [];
      const clients = Array.from({ length: 50 }, async (_, client) => {
        for (let n = 0; n < 100; n++) {
          const id = `${client}.${n}`;
          const answer = await send(origin, 'POST', '/parcels', {
            body: { destination: id },
            id,
          }).catch(() => undefined);
          if (!answer) return;
          answered.push(`${id} ${answer.status}`);
        }
      });
      await until(() => answered.length >= 100);
      const answeredAtSignal = answered.length;
      expect(await program.stop('SIGTERM')).to.equal(0);
      await Promise.all(clients);

      const { input: output } = await program.printed(/The database is closed\n$/);
      const accepted = [...output.matchAll(/^accepted (\S+)/gm)].map(([, id]) => `${id} 200`);
      expect(answered.sort()).to.eql(accepted.sort());
      expect(answered.length).to.be.within(answeredAtSignal + 1, 4999);
    } finally {
      await program.stop();
    }
  });
});
