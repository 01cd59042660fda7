import { AsyncResource } from 'node:async_hooks';
import {
  createContainer,
  derived,
  factory,
  fromScope,
  MethodObject,
  objectToken,
  param,
  token,
  valueToken,
} from 'callwire';
import { current, substitute, transactions, within } from 'callwire/context';
import { recorder, spy } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { Database, wired, WITH_SQL } from '../support/database.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';
import { unhandledDuring } from '../support/unhandled.js';

const boom = new Error('boom');
const fail = () => Promise.reject(boom);

describe('transactions', () => {
  afterEach(() => sinon.restore());

  it('commit work that resolves and give its result, and undo work that rejects', async () => {
    const { atomically, db, database } = wired({}, async (db, work) => {
      await db.transaction(work);
      return 'not the result';
    });
    const result = [1];
    expect(await atomically(() => db.insert('kept').then(() => result))).to.equal(result);
    expect(await rejectionOf(atomically(() => db.insert('undone').then(fail)))).to.equal(boom);
    expect(database.committed).to.eql(['kept']);
  });

  it('give begin the client itself, then the transaction, and the other arguments', async () => {
    const begin = recorder((db, work) => db.transaction(work));
    const { atomically, independently, database } = wired({}, begin);
    await atomically(async () => {
      await atomically(async () => {}, 'nested');
      await independently(async () => {}, 'apart');
    }, 'serializable');
    expect(begin.calls.map(([db, , level]) => [db === database, level])).to.eql([
      [true, 'serializable'],
      [false, 'nested'],
      [true, 'apart'],
    ]);
  });

  it('reach what a singleton derives, through middleware on a method object', async () => {
    const { app, Db, transactional, database } = wired();
    const rows = derived(Db, (db) => ({ add: (row) => db.insert(row) }));
    class Add extends MethodObject({ row: param(), rows }) {
      async call() {
        await this.rows.add(this.row);
        return this.row === 'bad' ? fail() : this.row;
      }
    }
    const add = app.wrap(Add, transactional).resolve(Add);
    const outcomes = await Promise.allSettled(['good', 'bad'].map(add));
    expect(outcomes.map(({ value, reason }) => value ?? reason)).to.eql(['good', boom]);
    expect(database.committed).to.eql(['good']);
  });

  it('of two databases share a container, and know nothing of each other', async () => {
    const { app, atomically, db, database, afterCommit, Atomically } = wired();
    const [Other, other] = [objectToken('other'), new Database()];
    const second = transactions(Other, (db, work) => db.transaction(work));
    const hook = recorder();
    app.register(Other, other);
    const undone = atomically(async () => {
      await app.call(second.Atomically, async () => {
        await Promise.all([db.insert('first'), app.resolve(Other).insert('second')]);
        afterCommit(hook);
      });
      throw boom;
    });
    await rejectionOf(undone);
    expect([database.committed, other.committed, hook.calls]).to.eql([[], ['second'], []]);
    expect([Atomically.name, second.OnRollback.name]).to.eql(['db.atomically', 'other.onRollback']);
  });

  it("use each scope's own database, and a test's fakes", async () => {
    const Db = objectToken('db', { default: fromScope() });
    const { Atomically } = transactions(Db, (db, work) => db.transaction(work));
    const [app, tenants] = [createContainer(), [new Database(), new Database()]];
    const scopes = tenants.map((tenant) => app.createScope().provide(Db, tenant));
    await Promise.all(
      scopes.map((scope, i) => scope.call(Atomically, () => scope.resolve(Db).insert(i))),
    );
    expect(tenants.map(({ committed }) => committed)).to.eql([[0], [1]]);
    expect(await app.with(Atomically, (work) => work()).call(Atomically, async () => 1)).to.equal(
      1,
    );
  });

  it('begin on the pool of the pool option, and through a spy', async () => {
    const [Pool, database] = [valueToken('pool'), new Database()];
    const Db = objectToken('db', { default: Pool });
    const app = createContainer().register(Pool, database);
    const { calls } = spy(app, Pool, 'transaction');
    const atomicallyWith = (options) =>
      app
        .fresh()
        .resolve(
          transactions(Db, (pool, work) => pool.transaction(work), { pool: Pool, ...options })
            .Atomically,
        );
    const [flat, nesting] = [atomicallyWith({}), atomicallyWith(WITH_SQL)];
    await rejects(
      flat(() => flat(async () => {})),
      'INVALID_DEFINITION',
      'savepoints',
    );
    await nesting(() => nesting(() => app.resolve(Db).insert('nested')));
    expect(database.committed).to.eql(['nested']);

    await app.call(transactions(Db, (db, work) => db.transaction(work)).Atomically, async () => {});
    expect(calls).to.have.lengthOf(1);
  });

  for (const [name, options] of Object.entries({ 'by the client': {}, 'with SQL': WITH_SQL })) {
    describe(`nested ${name}`, () => {
      it('take turns side by side, so that one which fails undoes only its own work', async () => {
        const { atomically, db, database } = wired(options);
        const write = (row) =>
          atomically(async () => {
            await db.insert(row);
            await turn();
            if (row === 'bad') throw boom;
          });
        await atomically(() => Promise.allSettled(['a', 'bad', 'b'].map(write)));
        expect(database.committed).to.eql(['a', 'b']);
      });

      it('are waited for if they have begun, and are DISPOSED if they have not', async () => {
        for (const end of [fail, async () => {}]) {
          const { atomically, db, database } = wired(options);
          const slow = () => turn().then(() => db.insert('slow'));
          let first, second;
          await atomically(() => {
            [first, second] = [
              atomically(slow),
              rejects(atomically(slow), 'DISPOSED', 'Independently'),
            ];
            return end();
          }).catch(() => {});
          await Promise.all([first, second]);
          expect(database.committed).to.eql(end === fail ? [] : ['slow']);
        }
      });

      it('lose the database and the hooks when they end, while the transaction goes on', async () => {
        const { atomically, afterCommit, onRollback, db, database } = wired(options);
        await atomically(async () => {
          const uses = [
            () => db.insert('left'),
            () => atomically(fail),
            () => afterCommit(fail),
            () => onRollback(fail),
          ];
          const later = gate();
          let leftovers;
          await rejectionOf(
            atomically(() => ((leftovers = uses.map((use) => later.promise.then(use))), fail())),
          );
          later.open();
          await Promise.all(leftovers.map((leftover) => rejects(leftover, 'DISPOSED')));
          await db.insert('outer');
        });
        expect(database.committed).to.eql(['outer']);
      });
    });
  }

  describe('with a statement that fails', () => {
    it('undo a savepoint whose release fails, and no more', async () => {
      const { atomically, db, database } = wired(WITH_SQL);
      database.failing = ['release savepoint callwire_2'];
      await atomically(async () => {
        await db.insert('outer');
        const middle = atomically(() =>
          db.insert('middle').then(() => atomically(() => db.insert('inner'))),
        );
        expect((await rejectionOf(middle)).message).to.include('release');
      });
      expect(database.committed).to.eql(['outer']);
    });

    it("report the work's error if a savepoint cannot be undone, and then refuse to commit", async () => {
      const { atomically, db, database } = wired(WITH_SQL);
      database.failing = ['rollback to savepoint callwire_1'];
      let inner;
      const outer = atomically(async () => {
        inner = await rejectionOf(atomically(() => db.insert('bad').then(fail)));
      });
      expect((await rejectionOf(outer)).message).to.include('rollback to');
      expect([inner, database.committed]).to.eql([boom, []]);
    });

    it("report the work's error, whether begin throws another or none", async () => {
      const { atomically, database } = wired();
      database.failing = ['rollback'];
      expect(await rejectionOf(atomically(fail))).to.equal(boom);
      const swallowing = wired({}, (db, work) => db.transaction(work).catch(() => {}));
      expect(await rejectionOf(swallowing.atomically(fail))).to.equal(boom);
    });

    it('count a failed commit as a rollback', async () => {
      const { atomically, afterCommit, onRollback, database } = wired();
      const ran = [];
      database.failing = ['commit'];
      const call = atomically(async () => {
        afterCommit(() => ran.push('commit'));
        onRollback(() => ran.push('rollback'));
      });
      expect([(await rejectionOf(call)).message, ran]).to.eql(['commit failed', ['rollback']]);
    });

    it('take the connection from work that begin has given up on, and still make good its steps', async () => {
      const [lost, later, ran] = [gate(), gate(), []];
      const { atomically, afterCommit, onRollback, db, database } = wired(
        WITH_SQL,
        async (db, work) => {
          const tx = await db.transaction((tx) => tx);
          tx.isOver = false;
          await Promise.race([work(tx), lost.promise]);
        },
      );
      let rest;
      const call = atomically(() =>
        atomically(() => {
          onRollback(() => ran.push('early'));
          lost.fail(boom);
          return (rest = later.promise.then(() => {
            onRollback(() => ran.push('late'));
            refuses(() => afterCommit(fail), 'DISPOSED');
            refuses(() => db.insert('row'), 'DISPOSED');
          }));
        }),
      );
      expect(
        await unhandledDuring(async () => {
          expect(await rejectionOf(call)).to.equal(boom);
          await turn();
          later.open();
          await rest;
        }),
      ).to.eql([]);
      expect(ran).to.eql(['early', 'late']);
      expect(database.statements.at(-1)).to.equal('savepoint callwire_1');
    });
  });

  describe('Independently', () => {
    it('commits inside a transaction that fails, and runs its hooks outside both', async () => {
      const { atomically, independently, afterCommit, db, database } = wired();
      const audit = () =>
        independently(() => db.insert('audit').then(() => afterCommit(() => db.insert('hook'))));
      await rejectionOf(atomically(() => db.insert('undone').then(audit).then(fail)));
      expect(database.committed).to.eql(['audit', 'hook']);
    });

    it('leaves the transaction even from inside a later substitution', async () => {
      const { atomically, independently, db, database } = wired();
      const audit = () =>
        substitute(objectToken('other'), {}, () => independently(() => db.insert('audit')));
      await rejectionOf(atomically(() => audit().then(fail)));
      expect(database.committed).to.eql(['audit']);
    });

    it('serves a job that an ended transaction woke', async () => {
      const { atomically, independently, db, database } = wired();
      let job;
      await atomically(async () => {
        job = turn().then(() => independently(() => atomically(() => db.insert('job'))));
      });
      await job;
      expect(database.committed).to.eql(['job']);
    });

    it('keeps the scope and the other substitutions, for as long as those last', async () => {
      const { app, Db, atomically, independently, db } = wired();
      const [Id, Clock] = [
        valueToken('id', { default: fromScope() }),
        token('clock', { default: () => 'real' }),
      ];
      const [id, clock, tenant] = [app.resolve(current(Id)), app.resolve(Clock), new Database()];
      const look = () => db.insert([id(), clock()]);
      const later = gate();
      let leftover;
      await within(app.createScope().provide(Id, 7), () =>
        substitute(Db, tenant, () =>
          atomically(() =>
            substitute(
              Clock,
              () => 'fake',
              async () => {
                await independently(look);
                leftover = independently(() => later.promise.then(look));
              },
            ),
          ),
        ),
      );
      later.open();
      await rejects(leftover, 'DISPOSED', 'clock');
      expect(tenant.committed).to.eql([[7, 'fake']]);
    });
  });

  describe('hooks', () => {
    it('run at once with no transaction, or never if they are for a rollback', async () => {
      const { afterCommit, onRollback, db, database } = wired();
      onRollback(() => db.insert('never'));
      await afterCommit(() => turn().then(() => db.insert('now')));
      expect(database.committed).to.eql(['now']);
    });

    it('wait for the outermost end, and then undo last first before the rest run in order', async () => {
      const { atomically, afterCommit, onRollback, db, database } = wired();
      const add = (name) => {
        afterCommit(() => turn().then(() => db.insert(`after ${name}`)));
        onRollback(() => db.insert(`undo ${name}`));
      };
      await atomically(async () => {
        add('a');
        await rejectionOf(
          atomically(() => (add('b'), atomically(async () => add('c')).then(fail))),
        );
        await atomically(async () => add('d'));
        await substitute(objectToken('other'), {}, () => add('e'));
        expect(database.committed).to.eql([]);
      });
      expect(database.committed).to.eql(['undo c', 'undo b', 'after a', 'after d', 'after e']);
    });

    const retry = (attempt) => attempt().catch(attempt).catch(attempt);
    const retrying = {
      'inside begin': () => wired({}, (db, work) => retry(() => db.transaction(work))),
      'around Atomically': () => {
        const rig = wired();
        rig.app.wrap(rig.Atomically, (next, work) => retry(() => next(work)));
        return rig;
      },
    };
    for (const [name, setUp] of Object.entries(retrying)) {
      it(`belong to one attempt of a retry ${name}`, async () => {
        const { atomically, afterCommit, onRollback, database } = setUp();
        const ran = [];
        let attempts = 0;
        database.failing = ['commit'];
        const result = await atomically(async () => {
          const attempt = ++attempts;
          afterCommit(() => ran.push(`after ${attempt}`));
          onRollback(() => ran.push(`undo ${attempt}`));
          return attempt === 1 ? fail() : attempt;
        });
        expect([result, ran.at(-1)]).to.eql([3, 'after 3']);
        expect(ran).to.have.members(['undo 1', 'undo 2', 'after 3']);
      });
    }

    it('that fail are reported, and change no result and no other hook', async () => {
      const logged = sinon.stub(console, 'error');
      const [told, worse] = [recorder(), new Error('worse')];
      const Report = token('report', { default: factory({}, () => told) });
      for (const onError of [undefined, Report, () => Promise.reject(worse)]) {
        const { atomically, afterCommit } = wired({ onError });
        const last = recorder();
        const add = async () => [fail, () => JSON.parse('{'), last].map(afterCommit).length;
        expect([await atomically(add), last.calls.length]).to.eql([3, 1]);
      }
      expect(told.calls.map(([error]) => error.name)).to.eql(['Error', 'SyntaxError']);
      expect(logged.args.map((args) => [args.includes(boom), args.includes(worse)])).to.eql([
        [true, false],
        [false, false],
        [true, true],
        [false, true],
      ]);
    });
  });

  it("run a shared queue's task in the transaction that queued it only if it is bound", async () => {
    for (const [bind, expected] of [
      [(task) => task, []],
      [AsyncResource.bind, ['queued']],
    ]) {
      const { atomically, db, database } = wired();
      const [queue, done] = [gate(), gate()];
      const draining = atomically(() =>
        queue.promise
          .then((task) => task())
          .then(done.open)
          .then(fail),
      );
      await Promise.allSettled([
        draining,
        atomically(() => (queue.open(bind(() => db.insert('queued'))), done.promise)),
      ]);
      expect(database.committed).to.eql(expected);
    }
  });

  describe('bad input', () => {
    const Db = objectToken('db');
    const begin = (db, work) => db.transaction(work);

    it('in the declaration is refused with the cure', () => {
      refuses(() => transactions(valueToken('db'), begin), 'INVALID_DEFINITION', 'objectToken()');
      refuses(() => transactions(new Database(), begin), 'INVALID_DEFINITION', 'the token itself');
      refuses(() => transactions(Db), 'INVALID_DEFINITION', 'db.transaction(work)');
      refuses(
        () => transactions(Db, begin, { savepoints: true }),
        'INVALID_DEFINITION',
        'tx.query(sql)',
      );
      refuses(
        () => transactions(Db, begin, { savepoint: begin }),
        'INVALID_DEFINITION',
        '"savepoints"',
      );
      refuses(
        () => transactions(Db, begin, { pool: {} }),
        'INVALID_DEFINITION',
        'pool option',
        'a key',
      );
      refuses(() => transactions(Db, begin, { onError: 1 }), 'NOT_CALLABLE', 'db.onError');
    });

    it('as work or as a hook is refused', async () => {
      const { atomically, afterCommit, database } = wired();
      await rejects(atomically(Promise.resolve()), 'INVALID_ARGUMENTS', 'a function');
      refuses(() => afterCommit(Promise.resolve()), 'INVALID_ARGUMENTS', 'a function');
      expect(database.statements).to.eql([]);
    });

    const begins = {
      'did not call work': () => Promise.resolve(),
      'did not await work': (db, work) => db.transaction((tx) => void work(tx)),
      'called work with undefined': (db, work) => db.transaction(() => work()),
      '{ knex }': (db, work) => work(() => {}),
    };
    for (const [cure, begin] of Object.entries(begins)) {
      it(`as begin gives an error that says "${cure}", and commits nothing`, async () => {
        const { atomically, afterCommit, db, database } = wired({}, begin);
        const work = async () => {
          afterCommit(() => db.insert('hook'));
          await turn().then(() => db.insert('row'));
        };
        const unhandled = await unhandledDuring(async () => {
          await rejects(atomically(work), 'INVALID_DEFINITION', cure);
          await turn();
        });
        expect([database.committed, unhandled]).to.eql([[], []]);
      });
    }

    it('as a begin that calls work after it has returned does not run the work', async () => {
      const work = recorder();
      let late;
      const { atomically } = wired({}, (db, work) => void (late = turn().then(() => work(db))));
      await rejects(atomically(work), 'INVALID_DEFINITION', 'did not call work');
      await rejects(late, 'DISPOSED');
      expect(work.calls).to.eql([]);
    });
  });
});
