import { PGlite } from '@electric-sql/pglite';
import { createContainer, factory, objectToken } from 'callwire';
import { partial, spy } from 'callwire/testing';
import { expect } from 'chai';
import { pino } from 'pino';

describe('a stand-in for', () => {
  it('a pino logger logs, changes its level, has children and can be spied on', () => {
    const lines = [];
    const Log = objectToken('log');
    const app = createContainer().register(
      Log,
      pino({}, { write: (line) => lines.push(JSON.parse(line)) }),
    );
    const log = app.resolve(Log);
    const { debug } = log;
    using infos = spy(app, Log, 'info');

    debug('hidden');
    // pino replaces its methods when the level changes.
    log.level = 'debug';
    debug('shown');
    log.info('plain');
    log.child({ request: 7 }).warn('child');
    expect(lines.map(({ msg, request }) => [msg, request])).to.eql([
      ['shown', undefined],
      ['plain', undefined],
      ['child', 7],
    ]);
    expect(infos.calls).to.eql([['plain']]);
  });

  it('the PGlite client queries, runs transactions, takes a partial and is closed once', async () => {
    const Db = objectToken('db');
    const real = await PGlite.create();
    const app = createContainer().register(
      Db,
      factory({}, () => real),
    );
    const db = app.resolve(Db);
    expect((await db.sql`select ${1}::int as n`).rows).to.eql([{ n: 1 }]);

    const override = app.override(Db, partial({ query: async () => 'fake' }));
    const { rows } = await db.transaction((tx) => tx.query('select 2 as n'));
    expect([await db.query('select 1'), rows, db instanceof PGlite]).to.eql([
      'fake',
      [{ n: 2 }],
      true,
    ]);
    await override.restore();
    expect(db.closed).to.equal(false);
    await app.dispose();
    expect(real.closed).to.equal(true);
  });
});
