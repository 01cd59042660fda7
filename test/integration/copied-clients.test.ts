// The manual of 0.3 had users copy one of these files. Each runs against its real client.
import { createContainer, factory, injected } from 'callwire';
import { expect } from 'chai';
import { gate } from '../support/async.js';
import { ACCOUNTS, load, usePageAndPostgres } from './support/transactions-page.js';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It resolved'),
    (error) => error,
  );
const loadCopied = (...names) => load(...names.map((name) => `0.3/${name}`));
const failure = new Error('Changed our mind');

describe('the clients that were copied from 0.3', () => {
  const column = usePageAndPostgres(ACCOUNTS);

  async function start(client) {
    const files = await loadCopied(client, 'atomically', 'hooks', 'ledgers');
    const app = createContainer()
      .include(files.database)
      .register(files.Ledger, files.ledgers[client])
      .wrap(files.Atomically, files.withHooks);
    return { ...files, app: await app.start() };
  }

  for (const client of ['drizzle', 'knex', 'kysely', 'pg', 'pglite', 'postgres']) {
    describe(client, () => {
      let app, db, ledger, atomically, afterCommit, onRollback;
      const balances = async () => [...(await ledger.rows())].map(({ balance }) => balance);
      const failing = (work) =>
        failureOf(atomically(() => work().then(() => Promise.reject(failure))));

      before(async () => {
        const files = await start(client);
        app = files.app;
        [db, ledger, atomically, afterCommit, onRollback] = [
          'Db',
          'Ledger',
          'Atomically',
          'AfterCommit',
          'OnRollback',
        ].map((key) => app.resolve(files[key]));
      });
      if (client === 'pglite') beforeEach(() => db.exec(ACCOUNTS));
      after(() => app?.dispose());

      it('commits what a singleton writes, and gives the result', async () => {
        const result = await atomically(async () => (await ledger.add(1, 5), balances()));
        expect([result, await balances()]).to.eql([
          [105, 100, 100],
          [105, 100, 100],
        ]);
      });

      it('rolls back when the work throws, or a statement fails', async () => {
        expect(await failing(async () => ledger.add(1, 5))).to.equal(failure);
        const error = await failing(async () => (await ledger.add(1, 5), ledger.add(2, -101)));
        expect((error.cause ?? error).code).to.equal('23514');
        expect(await balances()).to.eql([100, 100, 100]);
      });

      it('makes savepoints of nested transactions, at any depth', async () => {
        await atomically(async () => {
          await ledger.add(1, 1);
          await failing(async () => {
            await ledger.add(2, 10);
            await atomically(async () => ledger.add(2, 20));
            await failing(async () => ledger.add(2, -1000));
          });
          await atomically(async () => ledger.add(3, 3));
        });
        await failing(() => atomically(async () => ledger.add(1, 50)));
        expect(await balances()).to.eql([101, 100, 103]);
      });

      it("runs a savepoint's hooks at the very end, where they can use the database", async () => {
        await atomically(async () => {
          await atomically(async () => afterCommit(() => ledger.add(1, 1)));
          await failing(async () => {
            afterCommit(() => ledger.add(2, 2));
            onRollback(() => ledger.add(3, 3));
          });
          expect(await balances()).to.eql([100, 100, 100]);
        });
        expect(await balances()).to.eql([101, 100, 103]);
      });

      it('refuses work that outlives the transaction', async () => {
        const later = gate();
        const uses = [() => ledger.add(1, 5), () => atomically(async () => ledger.add(1, 5))];
        const { left } = await atomically(async () => ({
          left: uses.map((use) => failureOf(later.promise.then(use))),
        }));
        later.open();
        expect((await Promise.all(left)).map(({ code }) => code)).to.eql(['DISPOSED', 'DISPOSED']);
        expect(await balances()).to.eql([100, 100, 100]);
      });
    });
  }

  describe("pg's pool", () => {
    let files;
    beforeEach(async () => (files = await start('pg')));
    afterEach(() => files.app.dispose());

    /** Runs 200 transfers of 1 at once, between 20 accounts. Every third fails between its writes. */
    async function transferAll(app) {
      await column('insert into accounts select generate_series(4, 20), 100');
      const transfer = app.resolve(
        injected(
          { atomically: files.Atomically, ledger: files.Ledger },
          ({ atomically, ledger }, [first, second], fails) =>
            atomically(async () => {
              await ledger.add(first, -1);
              if (fails) throw failure;
              await ledger.add(second, 1);
            }),
        ),
      );
      const expected = Array(20).fill(100);
      const transfers = Array.from({ length: 200 }, (_, n) => {
        // The lower id is always locked first, so no two transfers deadlock.
        const first = 1 + (n % 19);
        const second = first + 1 + (n % (20 - first));
        const fails = n % 3 === 0;
        if (!fails) {
          expected[first - 1]--;
          expected[second - 1]++;
        }
        return transfer([first, second], fails);
      });
      const outcomes = await Promise.allSettled(transfers);
      expect(outcomes.flatMap(({ reason }) => reason ?? [])).to.eql(Array(67).fill(failure));
      return { expected, total: (await column('select sum(balance)::int from accounts'))[0] };
    }

    it('keeps the total over 200 concurrent transfers, and gets every connection back', async () => {
      const { expected, total } = await transferAll(files.app);
      expect(total).to.equal(2000);
      expect(await column('select balance from accounts order by id')).to.eql(expected);
      const { totalCount, idleCount, waitingCount } = files.app.resolve(files.Pool);
      expect([totalCount, idleCount, waitingCount]).to.eql([10, 10, 0]);
      expect(await column("select pid from pg_stat_activity where state like 'idle in%'")).to.eql(
        [],
      );
    });

    it('loses money in the same transfers when the substitution does not reach the repository', async () => {
      const other = await start('pg');
      const unreached = factory({}, () => ({
        add: (id, amount) =>
          other.app
            .resolve(other.Pool)
            .query('update accounts set balance = balance + $2 where id = $1', [id, amount]),
      }));
      const outcome = transferAll(files.app.with(files.Ledger, unreached));
      expect((await outcome.finally(() => other.app.dispose())).total).to.equal(2000 - 67);
    });

    it('reports the rollback that a swallowed failure causes, and runs no afterCommit hook', async () => {
      const { app, Atomically, AfterCommit, OnRollback, Ledger } = files;
      const ran = [];
      const swallowing = async () => {
        app.call(AfterCommit, () => ran.push('commit'));
        app.call(OnRollback, () => ran.push('rollback'));
        await failureOf(app.resolve(Ledger).add(1, -101));
      };
      const { message } = await failureOf(app.call(Atomically, swallowing));
      expect([message, ran]).to.eql(['Rolled back', ['rollback']]);
    });
  });
});
