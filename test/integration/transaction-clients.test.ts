// One table of cases, on the very text of each client's recipe.
import { inspect } from 'node:util';
import { derived, factory, objectToken } from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate } from '../support/async.js';
import { until } from './support/shell.js';
import { load, SCHEMA, usePageAndPostgres } from './support/transactions-page.js';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It resolved'),
    (error) => error,
  );
const failure = new Error('Changed our mind');
const fail = () => Promise.reject(failure);

/** Each client's default. */
const POOL_SIZE = 10;

/** The clients, and why a case cannot run on one. Such a case is reported as pending, with the reason. */
const LACKS = {
  Prisma: { options: 'the opening recipe passes no options on' },
  'Prisma, extended': {},
  'Prisma, with savepoints': {},
  TypeORM: {},
  MikroORM: { boundMembers: "its repositories follow MikroORM's own context" },
  drizzle: {},
  Kysely: {},
  knex: {},
  'postgres.js 4': {
    boundMembers: 'it has no member to hold',
    rollback: 'it gives up at once, with its own error',
  },
  'postgres.js 3': {
    boundMembers: 'it has no member to hold',
    recovery: 'it ends the process by itself, as transactions.test.ts shows',
  },
  pg: { boundMembers: 'it has no member to hold' },
  PGlite: { boundMembers: 'it has no member to hold', connections: 'it has only one connection' },
};

describe('transactions on each client', () => {
  const observe = usePageAndPostgres();
  const OTHERS =
    "from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid()";

  /** Ends the connections that are in `state`, as a restart of the database would. */
  async function kill(state) {
    const pids = await observe(`select pid ${OTHERS} and state = '${state}'`);
    expect(pids).not.to.eql([]);
    const ports = await observe(`select client_port ${OTHERS} and pid in (${pids})`);
    const sockets = process._getActiveHandles().filter((each) => ports.includes(each.localPort));
    expect(sockets).to.have.length(pids.length);

    await observe(`select pg_terminate_backend(pid) ${OTHERS} and pid in (${pids})`);
    // A statement that is sent before the client has seen its socket close would fail.
    await until(() => sockets.every((socket) => socket.destroyed));
    await until(
      async () => (await observe(`select pid ${OTHERS} and pid in (${pids})`)).length === 0,
    );
  }

  for (const [name, lacks] of Object.entries(LACKS)) {
    describe(name, function () {
      this.timeout(30_000);
      let client, app, db, member, atomically, independently, afterCommit, onRollback, ran;

      const itWith = (needs, title, test) => {
        const reason = needs.map((need) => lacks[need]).find(Boolean);
        return reason ? it(`${title} (not here: ${reason})`) : it(title, test);
      };
      const add = async (text) => client.add(member, text);
      const run = async (sql) => client.run(db, sql);
      const failing = (work) => failureOf(atomically(() => work().then(fail)));
      const addHooks = (label) => {
        afterCommit(() => ran.push(`commit ${label}`));
        onRollback(() => ran.push(`rollback ${label}`));
      };
      const committed = async () => {
        const sql = 'select text from notes order by text';
        if (!lacks.connections) return observe(sql);
        return (await app.resolve(client.Pool).query(sql)).rows.map(({ text }) => text);
      };

      before(async () => {
        client = (await load('clients')).clients[name];
        const Member = objectToken('member', { default: derived(client.Db, client.pick) });
        app = await client.database.fresh().start();
        const { Db, Atomically, Independently, AfterCommit, OnRollback } = client;
        [db, member, atomically, independently, afterCommit, onRollback] = [
          Db,
          Member,
          Atomically,
          Independently,
          AfterCommit,
          OnRollback,
        ].map((key) => app.resolve(key));
      });
      beforeEach(async () => {
        ran = [];
        if (lacks.connections) await run(SCHEMA);
      });
      afterEach('leaves no connection checked out', async () => {
        if (lacks.connections) return;
        expect(await observe(`select query ${OTHERS} and state like 'idle in%'`)).to.eql([]);
        // These wait for each other, so they finish only if the whole pool is free.
        const all = gate();
        let open = 0;
        const hold = () => (++open === POOL_SIZE && all.open(), all.promise);
        await Promise.all(Array.from({ length: POOL_SIZE }, () => atomically(hold)));
      });
      afterEach(() => sinon.restore());
      after(async () => {
        await app?.dispose();
        await until(async () => (await observe(`select pid ${OTHERS}`)).length === 0);
      });

      it('commits what a derived member and the client write, and gives the result', async () => {
        const result = [Promise.resolve('untouched')];
        const work = async () => (
          await add('a'),
          await run("insert into notes values ('b')"),
          result
        );
        expect(await atomically(work)).to.equal(result);
        expect(await committed()).to.eql(['a', 'b']);
      });

      it('rolls back when the work rejects, or a statement fails', async () => {
        const work = async () => (await add('a'), run("insert into notes values ('b')"));
        expect(await failing(work)).to.equal(failure);
        const error = await failureOf(atomically(async () => (await add('a'), add('a'))));
        expect(inspect(error, { depth: 5 })).to.match(/unique constraint/i);
        await add('outside');
        expect(await committed()).to.eql(['outside']);
      });

      itWith(
        ['boundMembers'],
        'misses a member that is held without derived, and warns',
        async () => {
          const warned = sinon.stub(process, 'emitWarning');
          const Holder = objectToken('holder', {
            default: factory({ db: client.Db }, ({ db }) => ({ held: client.pick(db) })),
          });
          const { held } = app.resolve(Holder);
          await failing(async () => (await client.add(held, 'missed'), add('undone')));
          expect(await committed()).to.eql(['missed']);
          expect(inspect(warned.args)).to.include('"holder"').and.include('CALLWIRE_HELD_MEMBER');
        },
      );

      it('makes savepoints of nested calls, at any depth', async () => {
        await atomically(async () => {
          await add('1');
          await failing(async () => {
            await add('undone 2');
            await atomically(() => atomically(() => add('undone 4')));
          });
          await atomically(async () => {
            await add('2');
            await failureOf(atomically(async () => (await add('undone 3'), add('1'))));
            await atomically(async () => (await add('3'), failing(() => add('undone 4'))));
          });
        });
        await failing(() => atomically(() => add('undone with the outermost')));
        expect(await committed()).to.eql(['1', '2', '3']);
      });

      it('keeps savepoints that run side by side apart', async () => {
        const twice = (text) => async () => (await add(`${text}1`), add(`${text}2`));
        await atomically(() =>
          Promise.all([atomically(twice('a')), failing(twice('b')), atomically(twice('c'))]),
        );
        expect(await committed()).to.eql(['a1', 'a2', 'c1', 'c2']);
      });

      it('waits for a slow savepoint before it rolls back', async () => {
        const [begun, failed] = [gate(), gate()];
        let slow;
        const outer = atomically(async () => {
          slow = atomically(async () => (begun.open(), await failed.promise, add('slow')));
          await Promise.all([
            slow,
            begun.promise.then(fail).finally(() => setTimeout(failed.open, 20)),
          ]);
        });
        expect(await failureOf(outer)).to.equal(failure);
        await slow;
        expect(await committed()).to.eql([]);
      });

      it('refuses the leftover work of a transaction, and of a savepoint', async () => {
        const leave = (later) =>
          [() => add('late'), () => run('table notes'), () => atomically(() => add('late'))].map(
            (use) => failureOf(later.promise.then(use)),
          );
        const [afterSavepoint, afterAll] = [gate(), gate()];
        const left = [];
        await atomically(async () => {
          await failing(async () => left.push(...leave(afterSavepoint)));
          afterSavepoint.open();
          await Promise.all(left);
          left.push(...leave(afterAll));
        });
        afterAll.open();
        expect((await Promise.all(left)).map(({ code }) => code)).to.eql(Array(6).fill('DISPOSED'));
        expect(await committed()).to.eql([]);
      });

      it('runs hooks at the very end, where they can use the database', async () => {
        await atomically(async () => {
          await atomically(async () => (addHooks('kept'), afterCommit(() => add('after'))));
          await failing(async () => (addHooks(1), addHooks(2), onRollback(() => add('made good'))));
          expect(ran).to.eql([]);
        });
        expect(ran).to.eql(['rollback 2', 'rollback 1', 'commit kept']);
        expect(await committed()).to.eql(['after', 'made good']);
      });

      itWith(['connections'], 'commits Independently inside a transaction that fails', async () => {
        await failing(async () => {
          await add('before');
          await independently(async () => (await add('audit'), failing(() => add('nested'))));
          await add('after');
        });
        expect(await committed()).to.eql(['audit']);
      });

      it('gives a job that an ended transaction woke a transaction of its own', async () => {
        const later = gate();
        let job;
        await failing(
          async () => void (job = later.promise.then(() => independently(() => add('job')))),
        );
        later.open();
        await job;
        expect(await committed()).to.eql(['job']);
      });

      it('keeps 30 concurrent requests apart', async () => {
        const ids = Array.from({ length: 30 }, (_, id) => id);
        const succeeds = (id) => id % 3 !== 0;
        const request = async (id) => (await add(`${id}a`), atomically(() => add(`${id}b`)));
        await Promise.all(
          ids.map((id) => (succeeds(id) ? atomically : failing)(() => request(id))),
        );
        expect(await committed()).to.have.members(
          ids.filter(succeeds).flatMap((id) => [`${id}a`, `${id}b`]),
        );
        if (!lacks.connections)
          expect(await observe(`select pid ${OTHERS}`)).to.have.length(POOL_SIZE);
      });

      itWith(['options'], 'passes an isolation level on, which a savepoint keeps', async () => {
        const note = (label) => () =>
          run(`insert into notes values ('${label} ' || current_setting('transaction_isolation'))`);
        await atomically(
          () => note('a')().then(() => atomically(note('b'))),
          ...client.serializable,
        );
        await atomically(note('c'));
        expect(await committed()).to.eql(['a serializable', 'b serializable', 'c read committed']);
      });

      itWith(
        ['options', 'connections'],
        'retries a serialization failure, with hooks for each attempt',
        async () => {
          const errors = [];
          const retry = (next, ...args) =>
            next(...args).catch((error) => (errors.push(error), next(...args)));
          await using other = await client.database.fresh().wrap(client.Atomically, retry).start();
          await other.resolve(client.Atomically)(
            async () => {
              addHooks(errors.length);
              await add(`attempt ${errors.length}`);
              if (errors.length === 0) await observe('update counter set n = n + 1');
              await run('update counter set n = n + 10');
            },
            ...client.serializable,
          );
          expect(inspect(errors, { depth: 6 })).to.include('could not serialize');
          expect([await committed(), await observe('table counter')]).to.eql([['attempt 1'], [11]]);
          expect(ran).to.eql(['rollback 0', 'commit 1']);
        },
      );

      it('counts a commit that fails as a rollback', async () => {
        const work = async () => {
          await add('a');
          await run('insert into checked_at_commit values (1), (1)');
          addHooks('reached');
        };
        expect(inspect(await failureOf(atomically(work)), { depth: 5 })).to.match(
          /unique ?constraint/i,
        );
        expect([ran, await committed()]).to.eql([['rollback reached'], []]);
      });

      it('rejects if the work swallows a failed statement, and undoes only that level', async () => {
        const swallowing = (label) => async () => {
          await add(label);
          await failureOf(add(label));
          addHooks(label);
        };
        await failureOf(atomically(swallowing('outermost')));
        await atomically(
          async () => (await failureOf(atomically(swallowing('nested'))), add('kept')),
        );
        expect([ran, await committed()]).to.eql([
          ['rollback outermost', 'rollback nested'],
          ['kept'],
        ]);
      });

      describe('when a connection dies', () => {
        // The clients and the recipes log the loss.
        beforeEach(() => (sinon.stub(console, 'error'), sinon.stub(console, 'log')));

        for (const [where, nest] of [
          ['a transaction', (work) => work()],
          ['a savepoint', (work) => atomically(work)],
        ]) {
          itWith(
            ['connections', 'recovery'],
            `in ${where}, rejects and runs OnRollback`,
            async () => {
              const work = async () => {
                addHooks('lost');
                await add('before');
                await kill('idle in transaction');
                await add('after');
              };
              let working;
              await failureOf(atomically(() => nest(() => (working = work()))));
              expect((await failureOf(working)).name).not.to.equal('AssertionError');
              await atomically(() => add('next'));
              expect([ran, await committed()]).to.eql([['rollback lost'], ['next']]);
            },
          );
        }

        itWith(['connections', 'recovery'], 'during a statement, rejects', async () => {
          const sleeping = failureOf(
            atomically(async () => (await add('a'), run('select pg_sleep(60)'))),
          );
          await until(
            async () =>
              (await observe(`select pid ${OTHERS} and wait_event = 'PgSleep'`)).length > 0,
          );
          await kill('active');
          await sleeping;
          await atomically(() => add('next'));
          expect(await committed()).to.eql(['next']);
        });

        itWith(['connections', 'recovery'], 'just before the commit, rejects', async () => {
          let working;
          const work = async () => (addHooks('lost'), await add('a'), kill('idle in transaction'));
          await failureOf(atomically(() => (working = work())));
          await working;
          expect([ran, await committed()]).to.eql([['rollback lost'], []]);
        });

        itWith(
          ['connections', 'recovery', 'rollback'],
          "rejects with the work's own error, though the rollback fails",
          async () => {
            expect(
              await failing(async () => (await add('a'), kill('idle in transaction'))),
            ).to.equal(failure);
            expect(await committed()).to.eql([]);
          },
        );

        itWith(['connections'], 'while it is idle, goes on with another', async () => {
          await atomically(() => add('before'));
          await kill('idle');
          await atomically(() => add('after'));
          expect(await committed()).to.eql(['after', 'before']);
        });
      });
    });
  }
});
