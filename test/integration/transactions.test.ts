// The very text of the transactions page, and what the clients page says of single clients.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { IsolationLevel, RequestContext } from '@mikro-orm/postgresql';
import { PGlite } from '@electric-sql/pglite';
import { Queue } from 'bullmq';
import {
  createContainer,
  derived,
  fromScope,
  injected,
  method,
  objectToken,
  valueToken,
} from 'callwire';
import { queued } from 'callwire/bullmq';
import { current, substitute, transactions, within } from 'callwire/context';
import { partial, recorder, spy } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate } from '../support/async.js';
import { startRedis } from './support/databases.js';
import { attempt, run } from './support/shell.js';
import { blocks, load, pathOf, usePageAndPostgres } from './support/transactions-page.js';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It resolved'),
    (error) => error,
  );
const failure = new Error('Changed our mind');
const DUPLICATE = 'P2002';

describe('the transaction recipes', () => {
  const observe = usePageAndPostgres();
  const committed = () => observe('select text from notes order by text');
  let files, app, atomically;
  const failing = (work) => failureOf(atomically(() => work().then(() => Promise.reject(failure))));

  /** Starts a container of these files for each test. */
  function useFiles(...names) {
    beforeEach(async () => {
      files = await load(...names);
      app = await (files.app ?? files.database).fresh().start();
      atomically = app.resolve(files.Atomically);
    });
    afterEach(() => (sinon.restore(), app.dispose()));
  }

  it('have no cast', () => {
    expect(blocks.join('').replaceAll('import * as', '')).not.to.match(/\bas\b|\bany\b|@ts-/);
  });

  describe('of the transactions page', () => {
    useFiles('prisma', 'app', 'add-new', 'publish', 'queue');
    const add = (text) => app.resolve(files.Notes).add(text);

    it('add all notes or none, also as a collaborator, with no warning', async () => {
      const warned = sinon.stub(process, 'emitWarning');
      const caller = injected({ addAll: files.AddAll }, ({ addAll }) => addAll(['d', 'a']));
      await app.call(files.AddAll, ['a', 'b']);
      expect((await failureOf(app.call(files.AddAll, ['c', 'a']))).code).to.equal(DUPLICATE);
      expect((await failureOf(app.call(caller))).code).to.equal(DUPLICATE);
      expect([await committed(), warned.args]).to.eql([['a', 'b'], []]);
    });

    it('skip a note that cannot be added, and commit the rest', async () => {
      const logged = sinon.stub(console, 'error');
      await app.call(files.addNew, ['a', 'a', 'b']);
      expect([await committed(), logged.args.map(([{ code }]) => code)]).to.eql([
        ['a', 'b'],
        [DUPLICATE],
      ]);
    });

    it("limit: a static call skips the middleware, and joins its caller's transaction", async () => {
      await within(app, async () => {
        await failing(() => files.AddAll.call(['joined']));
        await failureOf(files.AddAll.call(['a', 'a']));
      });
      expect(await committed()).to.eql(['a']);
    });

    it("limit: Prisma's batch commits by itself, and the same queries in atomically do not", async () => {
      const db = app.resolve(files.Db);
      const create = (text) => db.note.create({ data: { text } });
      await failing(() => db.$transaction([create('batch')]));
      await failing(() => atomically(async () => [await create('a'), await create('b')]));
      expect(await committed()).to.eql(['batch']);
    });

    it("limit: a transaction bypasses a mock on the pool's object, and not a partial", async () => {
      const Table = objectToken('table', { default: derived(files.Db, (db) => db.note) });
      const table = app.resolve(Table);
      const create = (text) => atomically(() => table.create({ data: { text } }));
      table.create = async () => {};
      await create('patched');
      app.override(Table, partial({ create: async () => {} }));
      await create('faked');
      expect(await committed()).to.eql(['patched']);
    });

    it('have tests that pass, and leave the database as it was', async () => {
      const printed = run(process.execPath, ['--test-reporter=tap', pathOf('notes.test')]);
      expect(printed).to.include('# pass 2');
      expect(await committed()).to.eql([]);
    });

    it('reach a request over a socket only if its server was started inside', async () => {
      async function listen() {
        const server = createServer((request, response) => {
          add(request.url).finally(() => response.setHeader('connection', 'close').end());
        });
        return once(server.listen(0, '127.0.0.1'), 'listening').then(() => server);
      }
      async function ask(server, path) {
        await fetch(`http://127.0.0.1:${server.address().port}${path}`);
        await once(server.close(), 'close');
      }
      const outside = await listen();
      await failing(async () => (await ask(outside, '/outside'), ask(await listen(), '/inside')));
      expect(await committed()).to.eql(['/outside']);
    });

    it('queue a job only after the commit, and refund only after a rollback', async () => {
      const redis = await startRedis();
      const queue = new Queue('notes', { connection: redis.connection });
      try {
        const card = { charge: recorder(), refund: recorder() };
        const jobs = async () => (await queue.getWaiting()).map(({ data }) => data.args);
        app
          .register(files.Card, card)
          .register(files.Announce, queued(queue, 'announce'))
          .wrap(files.Publish, files.transactional);

        await atomically(async () => {
          await app.call(files.Publish, 'a');
          expect(await jobs()).to.eql([]);
        });
        expect([await jobs(), card.refund.calls]).to.eql([[['a']], []]);

        expect((await failureOf(app.call(files.Publish, 'a'))).code).to.equal(DUPLICATE);
        expect([await jobs(), card.refund.calls, card.charge.calls]).to.eql([
          [['a']],
          [[]],
          [[], []],
        ]);
      } finally {
        await queue.close();
        await redis.stop();
      }
    });

    describe('with a charge that outlives a failed sibling', () => {
      /** Runs `operation` beside a failure. The charge ends only after the rollback. */
      async function outlive(operation, endCharge) {
        const [began, rolledBack] = [gate(), gate()];
        const events = [];
        const card = {
          charge: () => (began.open(), rolledBack.promise.then(() => endCharge(events))),
          refund: async () => void events.push('refund'),
        };
        app.register(files.Card, card).register(files.Announce, async () => {});
        let leftover;
        await failureOf(
          atomically(async () => {
            leftover = failureOf(operation(card));
            await began.promise;
            app.call(files.OnRollback, rolledBack.open);
            throw failure;
          }),
        );
        return { error: await leftover, events };
      }
      const publish = () => app.call(files.Publish, 'a');
      const succeed = (events) => events.push('charge');

      it('refund it once it is made', async () => {
        expect((await outlive(publish, succeed)).events).to.eql(['charge', 'refund']);
      });

      it('refund nothing if it is declined', async () => {
        sinon.stub(console, 'error');
        const declined = new Error('Declined');
        const outcome = await outlive(publish, () => Promise.reject(declined));
        expect(outcome).to.eql({ error: declined, events: [] });
      });

      it('limit: a hook that is added after the charge is refused', async () => {
        const hookLast = (card) =>
          card.charge().then(() => app.call(files.OnRollback, card.refund));
        const { error, events } = await outlive(hookLast, succeed);
        expect([error.code, events]).to.eql(['DISPOSED', ['charge']]);
      });
    });

    describe('with a p-queue that requests share', () => {
      const unbound = (task) => files.queue.add(task);

      /** A request that commits adds its task while the task of one that rolls back is running. */
      async function overlap(enqueue) {
        const [running, waiting, done] = [gate(), gate(), gate()];
        await Promise.all([
          failing(async () => {
            await enqueue(() => (running.open(), waiting.promise));
            await done.promise;
          }),
          atomically(async () => {
            await running.promise;
            const adding = enqueue(() => add('committed'));
            waiting.open();
            await adding.finally(done.open);
          }),
        ]);
        return committed();
      }

      async function tenantsSeen(enqueue) {
        const Tenant = valueToken('tenant');
        await using tenants = createContainer().register(Tenant, fromScope());
        const tenant = tenants.resolve(
          injected({ read: current(Tenant) }, async ({ read }) => read()),
        );
        const request = (name) =>
          within(tenants.createScope().provide(Tenant, name), () => enqueue(tenant));
        return await Promise.all(['acme', 'globex'].map(request));
      }

      it("limit: a committed request's row is lost in another's rollback", async () => {
        expect(await overlap(unbound)).to.eql([]);
      });

      it('limit: one tenant is read as another', async () => {
        expect(await tenantsSeen(unbound)).to.eql(['acme', 'acme']);
      });

      it('keep the row, once the task is bound', async () => {
        expect(await overlap(files.limited)).to.eql(['committed']);
      });

      it('keep each tenant, once the task is bound', async () => {
        expect(await tenantsSeen(files.limited)).to.eql(['acme', 'globex']);
      });
    });
  });

  describe('on an extended Prisma client', () => {
    useFiles('prisma-extended');

    it('take its transaction, whose keys cannot be listed, in substitute and in override', async () => {
      const note = app.resolve(derived(files.Db, (db) => db.note));
      const louds = [];
      const add = async (text) => louds.push((await note.create({ data: { text } })).loud);
      const undone = app.resolve(files.Db).$transaction(async (tx) => {
        expect(() => Object.keys(tx)).to.throw(TypeError);
        await substitute(files.Db, tx, () => add('a'));
        using _ = app.override(files.Db, tx);
        await add('b');
        throw failure;
      });
      expect(await failureOf(undone)).to.equal(failure);
      expect([louds, await committed()]).to.eql([['A', 'B'], []]);
    });
  });

  for (const [name, file, add] of [
    ['TypeORM', 'typeorm', (text) => app.resolve(files.Notes).save({ text })],
    ['drizzle', 'drizzle', (text) => app.resolve(files.AddNote).execute({ text })],
  ]) {
    describe(`on ${name}`, () => {
      useFiles(file);

      it("reach the recipe's own derived member", async () => {
        await atomically(async () => (await add('a'), failing(() => add('nested'))));
        await failing(() => add('undone'));
        expect(await committed()).to.eql(['a']);
      });
    });
  }

  describe("on drizzle's pool", () => {
    useFiles('drizzle');

    it('limit: drizzle keeps the connection of a begin that fails', async () => {
      const pool = app.resolve(files.Db).$client;
      const acquired = once(pool, 'acquire');
      await failureOf(atomically(async () => {}, { isolationLevel: 'chaos' }));
      const counts = [pool.totalCount, pool.idleCount];
      (await acquired)[0].release();
      expect(counts).to.eql([1, 0]);
    });
  });

  describe('on MikroORM', () => {
    useFiles('mikro-orm');
    const create = async (text) => app.resolve(files.Notes).create({ text });

    it('flush the unit of work, and keep what was pending when a savepoint fails', async () => {
      await atomically(async () => {
        await create('before');
        await failing(async () => (await create('undone'), app.resolve(files.Db).flush()));
        await failing(() => create('never flushed'));
        await atomically(() => create('nested'));
        await create('after');
      }, IsolationLevel.REPEATABLE_READ);
      expect(await committed()).to.eql(['after', 'before', 'nested']);
    });

    it("limit: a transaction starts without the request's identity map", async () => {
      const db = app.resolve(files.Db);
      const managed = async () => db.getUnitOfWork().getIdentityMap().keys().length;
      await RequestContext.create(db, async () => {
        await create('a');
        await db.flush();
        expect([await managed(), await atomically(managed)]).to.eql([1, 0]);
      });
    });

    it('limit: a hook of Independently joins the transaction around, unless it is independent too', async () => {
      const [independently, afterCommit] = [files.Independently, files.AfterCommit].map((key) =>
        app.resolve(key),
      );
      await failing(() =>
        independently(async () => {
          afterCommit(() => app.resolve(files.Notes).insert({ text: 'joined' }));
          afterCommit(() => independently(() => create('independent')));
        }),
      );
      expect(await committed()).to.eql(['independent']);
    });
  });

  describe("with Kysely's withSchema as a decorator", () => {
    useFiles('kysely', 'kysely-shop');
    beforeEach(() => observe('create schema shop create table notes (text text)'));
    afterEach(() => observe('drop schema shop cascade'));
    const addTo = (container, text) =>
      container.resolve(files.Db).insertInto('notes').values({ text }).execute();

    it("hand the pool's plugin to its transactions, and keep the pool when a spy is restored", async () => {
      await using shop = files.shop.fresh();
      const addAtomically = (text) => shop.call(files.Atomically, () => addTo(shop, text));
      const { calls } = spy(shop, files.Pool, 'withSchema');
      await addAtomically('spied');
      await shop.restoreAll();
      await addAtomically('restored');
      expect([calls.length, await observe('table shop.notes'), await committed()]).to.eql([
        1,
        ['spied', 'restored'],
        [],
      ]);
    });

    it('keep the pool when a substitution ends', async () => {
      await using shop = files.shop.fresh();
      await substitute(files.Pool, app.resolve(files.Pool).withoutPlugins(), () =>
        addTo(shop, 'shop'),
      );
      await addTo(app, 'public');
      expect([await observe('table shop.notes'), await committed()]).to.eql([['shop'], ['public']]);
    });
  });

  it("serve a spy on PGlite's transaction method, or a key for it, in a transaction that lacks it", async () => {
    await using client = await PGlite.create();
    const Db = objectToken('db');
    const { Atomically } = transactions(Db, (db, work) => db.transaction(work));
    await using own = createContainer().register(Db, client);
    const { calls } = spy(own, Db, 'transaction');
    const db = own.resolve(Db);
    const selectOne = async () => (await db.query('select 1 as one')).rows;
    const [lacks, rows, begin] = await own.call(Atomically, async () => [
      db.transaction === undefined,
      await selectOne(),
      own.resolve(method(Db, 'transaction')),
    ]);
    expect([lacks, rows, calls.length]).to.eql([true, [{ one: 1 }], 1]);
    expect(await begin((tx) => substitute(Db, tx, selectOne))).to.eql([{ one: 1 }]);
  });

  it('limit: postgres.js 3 ends the process by itself when a connection dies in a transaction', () => {
    const program = `
      import postgres from 'postgres-3';
      const sql = postgres(process.env.DATABASE_URL);
      await sql.begin((tx) => tx\`select pg_terminate_backend(pg_backend_pid())\`).catch(() => {});
      await sql.end();`;
    const { status, stderr } = attempt(process.execPath, ['--input-type=module', '-e', program]);
    expect(stderr).to.match(/TypeError.*'write'/);
    expect(status).to.equal(1);
  });
});
