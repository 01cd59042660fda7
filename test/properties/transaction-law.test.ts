// Law: whatever tree of transactions runs, the committed rows and the hooks that ran are those of a
// naive model. The trees keep within the documented limits: no statement runs beside a savepoint,
// and no savepoint awaits its sibling.
import { derived } from 'callwire';
import { instrument } from 'callwire/opentelemetry';
import { spy } from 'callwire/testing';
import { expect } from 'chai';
import fc from 'fast-check';
import { turn } from '../support/async.js';
import { wired, WITH_SQL } from '../support/database.js';
import { unhandledDuring } from '../support/unhandled.js';
import { seeded } from './runs.js';

const FAILURE = new Error('injected failure');
const { call: anyCall } = fc.letrec((tie) => {
  const calls = fc.oneof({ maxDepth: 3, withCrossShrink: true }, fc.constant([]), {
    weight: 3,
    arbitrary: fc.array(tie('call'), { maxLength: 3 }),
  });
  const name = fc.constantFrom(
    'write',
    'hook',
    'pause',
    'nest',
    'nest',
    'nestOrFail',
    'apart',
    'wake',
  );
  return {
    call: fc.record({
      steps: fc.array(fc.record({ name, calls }), { maxLength: 3 }),
      /** Savepoints that the work starts last, and does not wait for. */
      unawaited: fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, calls),
      fails: fc.nat(3).map((n) => n === 3),
    }),
  };
});

/** What a call that begins on the pool leaves: its rows, and its hooks under its own id. */
function model(call, id, outcome) {
  const hooks = [];
  /** Returns the rows that the call keeps, or `undefined` if it is undone. */
  function run({ steps, unawaited, fails }, id) {
    const [rows, first] = [[id], hooks.length];
    const nest = (calls, at) =>
      calls.map((each, i) => run(each, `${at}.${i}`)).map((kept) => kept && rows.push(...kept));
    const isKept =
      steps.every(({ name, calls }, index) => {
        const at = `${id}/${index}`;
        if (name === 'write') rows.push(at);
        if (name === 'hook') hooks.push({ at, isKept: true });
        if (name === 'apart' || name === 'wake')
          calls.forEach((each, i) => model(each, `${at}.${i}`, outcome));
        if (name === 'wake') outcome.refused += 3;
        if (name === 'nest') nest(calls, at);
        return name !== 'nestOrFail' || nest(calls, at).every(Boolean);
      }) &&
      // The first has begun when the work ends. The others are still waiting for their turn.
      (nest(unawaited.slice(0, 1), `${id}/left`),
      (outcome.refused += unawaited.slice(1).length),
      !fails);
    if (!isKept) for (const hook of hooks.slice(first)) hook.isKept = false;
    return isKept ? rows : undefined;
  }
  const rows = run(call, id);
  outcome.rows.push(...(rows ?? []));
  outcome.calls[id] = [
    ...hooks
      .filter(({ isKept }) => !isKept)
      .map(({ at }) => `undo ${at}`)
      .reverse(),
    ...hooks.filter(({ isKept }) => isKept).map(({ at }) => `after ${at}`),
    rows ? `gave ${id}` : 'failed',
  ];
  return outcome;
}

async function real(calls, { nestsWithSql, isWatched }) {
  const { app, Db, database, atomically, independently, afterCommit, onRollback } = wired(
    nestsWithSql ? WITH_SQL : {},
  );
  const table = app.resolve(derived(Db, (db) => ({ add: (row) => db.insert(row) })));
  const outcome = { calls: {}, refused: 0 };
  const background = [];
  database.pause = turn;
  if (isWatched) [spy, () => instrument(app)].forEach((watch) => watch(app, Db));

  const count = (error) => {
    if (error.code === 'DISPOSED') outcome.refused++;
    else if (error !== FAILURE) throw error;
  };
  function begin(open, call, id) {
    const log = (outcome.calls[id] = []);
    return run(open, call, id, log).then(
      (result) => log.push(`gave ${result}`),
      (error) => log.push(error === FAILURE ? 'failed' : error),
    );
  }
  function run(open, { steps, unawaited, fails }, id, log) {
    const nest = (calls, at) => calls.map((each, i) => run(atomically, each, `${at}.${i}`, log));
    const apart = (calls, at) =>
      Promise.all(calls.map((each, i) => begin(independently, each, `${at}.${i}`)));
    const ended = () => done.catch(() => {});
    const actions = {
      write: (_, at) => table.add(at),
      hook: (_, at) => [
        afterCommit(() => log.push(`after ${at}`)),
        onRollback(() => log.push(`undo ${at}`)),
      ],
      pause: turn,
      nest: (calls, at) => Promise.all(nest(calls, at).map((each) => each.catch(count))),
      nestOrFail: (calls, at) =>
        ((all) => Promise.allSettled(all).then(() => Promise.all(all)))(nest(calls, at)),
      apart,
      wake(calls, at) {
        const refused = [() => table.add(at), () => atomically(turn), () => afterCommit(turn)];
        background.push(
          ended().then(() => apart(calls, at)),
          ...refused.map((use) => ended().then(use).catch(count)),
        );
      },
    };
    const done = open(async () => {
      await table.add(id);
      for (const [index, { name, calls }] of steps.entries())
        await actions[name](calls, `${id}/${index}`);
      background.push(...nest(unawaited, `${id}/left`).map((each) => each.catch(count)));
      if (fails) throw FAILURE;
      return id;
    });
    return done;
  }

  await Promise.all(calls.map((call, index) => begin(atomically, call, String(index))));
  for (const work of background) await work;
  expect(database.open, 'transactions left open').to.equal(0);
  return { ...outcome, rows: database.committed.toSorted() };
}

describe('transactions that nest, run side by side, fail and leave work running', () => {
  it('commit the rows, and run the hooks, that a naive model does', async () => {
    const settings = fc.record({ nestsWithSql: fc.boolean(), isWatched: fc.boolean() });
    const holds = async (calls, settings) => {
      const expected = { rows: [], calls: {}, refused: 0 };
      calls.forEach((call, index) => model(call, String(index), expected));
      expected.rows.sort();
      expect(
        await unhandledDuring(async () => expect(await real(calls, settings)).to.eql(expected)),
      ).to.eql([]);
    };
    await fc.assert(
      fc.asyncProperty(fc.array(anyCall, { minLength: 1, maxLength: 2 }), settings, holds),
      seeded(150),
    );
  });
});
