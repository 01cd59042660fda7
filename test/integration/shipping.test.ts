import { readFileSync, writeFileSync } from 'node:fs';
import { Agent, request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { factory, injected, token } from 'callwire';
import { partial, recorder, spy } from 'callwire/testing';
import { expect } from 'chai';
import { gate } from '../support/async.js';
import { launchProgram, until, work } from './support/shell.js';
import shipping from './work/examples/shipping/app.js';
import { Client, transactional } from './work/examples/shipping/database.js';
import { Print } from './work/examples/shipping/logging.js';
import { BookParcel, FindParcel, Notifier } from './work/examples/shipping/parcels.js';
import { Invoices, Parcels } from './work/examples/shipping/repository.js';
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
    const rowsOf = async (sql) => (await app.resolve(Client).query(sql)).rows;
    const allRows = () => Promise.all(['table parcels', 'table invoices'].map(rowsOf));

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

    it('has singleton repositories', async () => {
      for (const key of [Parcels, Invoices]) {
        await using scope = app.createScope();
        expect(scope.resolve(key) === app.resolve(key)).to.equal(true);
      }
    });

    it("writes to two tables, logs the request's id inside, and notifies after the commit", async () => {
      const { status, id } = await book({ destination: 'Mars', kilos: 2.5 }, 'x');
      expect([status, await rowsOf(`select cents from invoices where parcel = ${id}`)]).to.eql([
        200,
        [{ cents: 1500 }],
      ]);
      expect(printed()).to.eql(['[x] Invoicing a parcel to Mars', '[x] Booked a parcel to Mars']);
    });

    it('leaves neither row, and sends nothing, when the second write fails', async () => {
      await rowsOf('alter table invoices add constraint unlucky check (cents <> 6500)');
      const [before, bookings] = [await allRows(), spy(app, Notifier, 'booked')];
      expect((await book({ destination: 'Mars', kilos: 13 }, 'x')).status).to.equal(500);
      expect([await allRows(), bookings.calls]).to.eql([before, []]);
      expect(printed()).to.have.length(2).and.include('[x] Invoicing a parcel to Mars');
      expect(printed()[1]).to.match(/^\[x\] Failed: .*"unlucky"/);
    });

    it('undoes the second write too, when the operation fails after it', async () => {
      const before = await allRows();
      const failing = factory({ real: Invoices }, ({ real }) => ({
        add: (...args) => real.add(...args).then(() => Promise.reject(new Error('out of paper'))),
      }));
      app.override(Invoices, failing);
      expect((await book({ destination: 'Mars' }, 'x')).status).to.equal(500);
      expect(printed()).to.include('[x] Failed: Error: out of paper');
      expect(await allRows()).to.eql(before);
    });

    it('keeps the booking, and logs, when the notifier throws', async () => {
      app.override(Notifier, partial({ booked: () => Promise.reject(new Error('no signal')) }));
      const { id } = await book({ destination: 'Mars' }, 'x');
      expect(printed()).to.include('[x] A hook failed: Error: no signal');
      expect(await request('GET', `/parcels/${id}`)).to.include({ destination: 'Mars' });
    });

    it('answers 500, and logs, when a nested operation refuses its argument', async () => {
      app.override(Invoices, partial({ add: () => FindParcel.call('abc') }));
      expect((await book({ destination: 'Mars' }, 'x')).status).to.equal(500);
      expect(printed().at(-1)).to.match(/^\[x\] Failed: .*FindParcel: "id" is invalid/);
    });

    it("answers bad input with a 400 and the library's message", async () => {
      const cases = [
        [book({}), 'BookParcel: the option "destination" is missing'],
        [book({ destination: 'Mars', kilos: -1 }), 'BookParcel: "kilos" is invalid'],
        [book({ destination: 'Mars', kilo: 1 }), 'Did you mean "kilos"?'],
        [book({ destination: 'Mars', parcels: 'forged' }), 'unknown option "parcels"'],
        [book([]), 'Unexpected argument an array'],
        [request('GET', '/parcels/abc'), 'FindParcel: "id" is invalid: expected a parcel number'],
        [deliver('abc'), 'DeliverParcel: "id" is invalid'],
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
      const linesOf = (id) =>
        ['Invoicing', 'Booked'].map((verb) => `[${id}] ${verb} a parcel to ${id}`);
      expect(printed().sort()).to.eql(ids.flatMap(linesOf).sort());
    });

    it('closes its database only after the work for a client that has hung up', async () => {
      const [entered, finish, aborter, db] = [
        gate(),
        gate(),
        new AbortController(),
        app.resolve(Client),
      ];
      app.override(Invoices, partial({ add: () => (entered.open(), finish.promise) }));
      const aborted = request('POST', '/parcels', {
        body: { destination: 'Mars' },
        signal: aborter.signal,
      }).catch(({ name }) => name);
      await entered.promise;
      aborter.abort();
      expect(await aborted).to.equal('AbortError');

      const disposed = app.dispose();
      await until(() =>
        request('GET', '/parcels/abc', { signal: AbortSignal.timeout(200) }).catch(
          ({ code }) => code === 'ECONNREFUSED',
        ),
      );
      expect([db.closed, app.has(Client)]).to.eql([false, true]);
      finish.open();
      await disposed;
      expect([db.closed, printed().filter((line) => /failed/i.test(line))]).to.eql([true, []]);
      expect(printed().at(-1)).to.include('Booked a parcel to Mars');
    });
  });
}

describe('a shipping operation that calls BookParcel', () => {
  const BookAll = token('bookAll');
  const bookAll = injected({ book: BookParcel }, async ({ book }, bookings, finish) => {
    await Promise.allSettled(bookings.map((booking) => book(booking)));
    finish();
  });
  const bookings = [
    { destination: 'Mars' },
    { destination: 'Venus', kilos: 13 },
    { destination: 'Io' },
  ];
  let app, notified;
  const destinations = async () =>
    (await app.resolve(Client).query('table parcels')).rows.map(({ destination }) => destination);

  before(async () => {
    app = shipping.with(Print, recorder()).fresh();
    app.register(BookAll, bookAll).wrap(BookAll, transactional);
    const client = await app.resolveAsync(Client);
    await client.exec('alter table invoices add check (cents <> 6500)');
  });
  beforeEach(async () => {
    await app.resolve(Client).exec('truncate parcels, invoices');
    notified = spy(app, Notifier, 'booked');
  });
  afterEach(() => app.restoreAll());
  after(() => app.dispose());

  it('loses only the booking that fails, and notifies of the others after its own commit', async () => {
    await app.call(BookAll, bookings, () => expect(notified.calls).to.eql([]));
    expect(await destinations()).to.eql(['Mars', 'Io']);
    expect(notified.calls.map(([{ destination }]) => destination)).to.eql(['Mars', 'Io']);
  });

  it('loses every booking, and notifies nobody, if it fails afterwards', async () => {
    const error = await app.call(BookAll, bookings, () => JSON.parse('{')).catch((error) => error);
    expect([error.name, await destinations(), notified.calls]).to.eql(['SyntaxError', [], []]);
  });
});

describe('the shipping program', () => {
  it('has a lock that matches its package.json, as npm ci demands', () => {
    const read = (name) =>
      JSON.parse(readFileSync(`${work}examples/shipping/${name}.json`, 'utf8'));
    expect(read('package-lock').packages[''].dependencies).to.eql(read('package').dependencies);
  });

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
