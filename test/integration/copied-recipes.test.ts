// The manual of 0.3 had users copy these recipes. Their programs must go on working.
import { Queue } from 'bullmq';
import { injected } from 'callwire';
import { within } from 'callwire/context';
import { recorder } from 'callwire/testing';
import { expect } from 'chai';
import { sql } from 'drizzle-orm';
import sinon from 'sinon';
import { startRedis } from './support/databases.js';
import { run } from './support/shell.js';
import { ACCOUNTS, load, pathOf, usePageAndPostgres } from './support/transactions-page.js';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It resolved'),
    (error) => error,
  );
const loadCopied = (...names) => load(...names.map((name) => `0.3/${name}`));
const failure = new Error('Changed our mind');
const OVERDRAWN = '23514';

describe('the recipes that were copied from 0.3', () => {
  const column = usePageAndPostgres(ACCOUNTS);
  const balances = () => column('select balance from accounts order by id');
  const codeOf = async (promise) => (await failureOf(promise)).cause.code;
  const failing = (work) => failureOf(atomically(() => work().then(() => Promise.reject(failure))));
  let files, app, atomically, afterCommit, onRollback;

  beforeEach(async () => {
    files = await loadCopied(
      'atomically',
      'drizzle',
      'accounts',
      'deposit',
      'audit',
      'hooks',
      'app',
      'checkout',
    );
    app = await files.app.fresh().start();
    atomically = app.resolve(files.Atomically);
    afterCommit = app.resolve(files.AfterCommit);
    onRollback = app.resolve(files.OnRollback);
  });
  afterEach(() => (sinon.restore(), app.dispose()));

  it('the first example prints no rows', () => {
    expect(run(process.execPath, [pathOf('0.3/first')])).to.equal('[]\n');
  });

  it('a transfer is committed whole, or not at all', async () => {
    await app.call(files.transfer, 1, 2, 30);
    expect(await codeOf(app.call(files.transfer, 1, 3, 71))).to.equal(OVERDRAWN);
    expect(await balances()).to.eql([70, 130, 100]);
  });

  it('a fee that cannot be paid is undone, and the deposit stays', async () => {
    const log = sinon.stub(console, 'log');
    await app.call(files.deposit, 2, 10);
    await app.call(files.deposit, 3, 400);
    log.restore();
    expect([await balances(), log.args]).to.eql([[600, 110, 0], [['The fee is waived']]]);
  });

  it('a write through Pool survives the rollback', async () => {
    await failing(async () => {
      await app.call(files.transfer, 1, 2, 30);
      await app.call(files.audit, 'tried');
    });
    expect([await balances(), await column('table audit')]).to.eql([[100, 100, 100], ['tried']]);
  });

  it('limit: a query that was built before the substitution stays bound to the pool', async () => {
    const early = app.resolve(files.Db).execute(sql`insert into audit values ('early')`);
    await failing(async () => early);
    expect(await column('table audit')).to.eql(['early']);
  });

  it('the middleware makes an operation transactional, also as a collaborator', async () => {
    const { Withdraw } = files;
    const tooMany = Array(11).fill(3);
    const caller = injected({ withdraw: Withdraw }, ({ withdraw }) => withdraw(tooMany));
    expect(await app.call(Withdraw, [1, 2])).to.equal(20);
    expect(await codeOf(app.call(Withdraw, tooMany))).to.equal(OVERDRAWN);
    expect(await codeOf(app.call(caller))).to.equal(OVERDRAWN);
    expect(await balances()).to.eql([90, 90, 100]);
  });

  it("limit: a static call skips the middleware, and joins its caller's transaction", async () => {
    await within(app, async () => {
      await failing(() => files.Withdraw.call([1]));
      await failureOf(files.Withdraw.call(Array(11).fill(3)));
    });
    expect(await balances()).to.eql([100, 100, 0]);
  });

  it("the recipe's tests pass, and leave the database as it was", async () => {
    const printed = run(process.execPath, ['--test-reporter=tap', pathOf('0.3/accounts.test')]);
    expect(printed).to.include('# pass 2');
    expect(await balances()).to.eql([100, 100, 100]);
  });

  describe('hooks', () => {
    it('outside a transaction, afterCommit runs at once and onRollback never', async () => {
      const ran = [];
      onRollback(() => ran.push('rollback'));
      afterCommit(() => ran.push('commit'));
      expect(ran).to.eql(['commit']);
    });

    for (let outcomes = 0; outcomes < 8; outcomes++) {
      const commits = [1, 2, 4].map((bit) => (outcomes & bit) === 0);
      const title = commits.map((commit) => (commit ? 'commit' : 'rollback')).join(' around ');

      it(`${title}: each level runs one hook, after the end and on the pool`, async () => {
        const { Db } = files;
        const record = (text) => () =>
          app.resolve(Db).execute(sql`insert into audit values (${text})`);
        const ran = [];
        let ranBeforeTheEnd;
        const level = (depth) =>
          (commits[depth] ? atomically : failing)(async () => {
            afterCommit(() => (ran.push(depth), record(`commit ${depth}`)()));
            onRollback(() => (ran.push(depth), record(`rollback ${depth}`)()));
            if (depth < 2) await level(depth + 1);
            ranBeforeTheEnd = ran.length;
          });
        await level(0);

        const expected = commits.map(
          (_, depth) =>
            `${commits.slice(0, depth + 1).every(Boolean) ? 'commit' : 'rollback'} ${depth}`,
        );
        expect([ranBeforeTheEnd, await column('table audit')]).to.eql([0, expected]);
      });
    }

    it('a commit that fails counts as a rollback', async () => {
      await column('alter table audit add unique (text) deferrable initially deferred');
      const ran = [];
      await failureOf(
        atomically(async () => {
          await app.resolve(files.Db).execute(sql`insert into audit values ('same'), ('same')`);
          afterCommit(() => ran.push('commit'));
          onRollback(() => ran.push('rollback'));
        }),
      );
      expect(ran).to.eql(['rollback']);
    });

    it('a hook that fails is logged, and changes neither the outcome nor the other hooks', async () => {
      const logged = sinon.stub(console, 'error');
      const [broken, later] = [() => JSON.parse('{'), recorder()];
      const addHooks = async () => {
        for (const hook of [broken, later]) for (const add of [afterCommit, onRollback]) add(hook);
        return 'done';
      };
      expect([await atomically(addHooks), await failing(addHooks)]).to.eql(['done', failure]);
      expect([logged.callCount, later.calls.length]).to.eql([2, 2]);
    });
  });

  describe('the checkout, with a real Redis', () => {
    let redis, queue, shop;
    before(async () => {
      redis = await startRedis();
      queue = new Queue('orders', { connection: redis.connection });
    });
    after(async () => {
      await shop?.dispose();
      await queue?.close();
      await redis?.stop();
    });

    it('queues its job only after the commit, and refunds only after a rollback', async () => {
      const card = { charge: recorder(), refund: recorder() };
      shop = files.shop(queue).register(files.Card, card);
      const jobs = async () => (await queue.getWaiting()).map(({ data }) => data.args);

      await shop.call(files.Atomically, async () => {
        await shop.call(files.Checkout, 1);
        expect(await jobs()).to.eql([]);
      });
      expect([await jobs(), card.refund.calls]).to.eql([[[1]], []]);

      expect(await codeOf(shop.call(files.Checkout, 1))).to.equal(OVERDRAWN);
      expect([await jobs(), card.refund.calls]).to.eql([[[1]], [[1]]]);
      expect([card.charge.calls.length, await balances()]).to.eql([2, [40, 100, 100]]);
    });
  });
});
