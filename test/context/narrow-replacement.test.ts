import { createContainer, factory, method, objectToken } from 'callwire';
import { substitute } from 'callwire/context';
import { spy } from 'callwire/testing';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

describe('a replacement that lacks a method of the real object', () => {
  const Db = objectToken('db');
  const Alias = objectToken('alias', { default: Db });
  const tx = { query: () => 'tx', rollback: () => 'rolled back' };
  const pool = () => ({ query: () => 'pool', transaction: () => 'begun' });

  for (const lifetime of ['singleton', 'scoped', 'transient']) {
    const setUp = () => {
      const app = createContainer().register(Db, factory({}, pool, { lifetime }));
      return { app, scope: app.createScope() };
    };

    it(`can be used while a spy watches that method: ${lifetime}`, async () => {
      for (const key of [Db, Alias]) {
        const { app, scope } = setUp();
        const { calls } = spy(app, key, 'transaction');
        expect(await substitute(Db, tx, () => scope.resolve(key).query())).to.equal('tx');
        expect([scope.resolve(key).transaction(1), calls]).to.eql(['begun', [[1]]]);
      }
    });

    it(`does not stop method() from resolving, and a wrong name is still refused: ${lifetime}`, async () => {
      const { scope } = setUp();
      const begin = await substitute(Db, tx, () => {
        refuses(() => scope.call(method(Db, 'transactoin')), 'NOT_CALLABLE', 'transactoin');
        expect(scope.call(method(Db, 'rollback'))).to.equal('rolled back');
        return scope.resolve(method(Db, 'transaction'));
      });
      expect(begin()).to.equal('begun');
    });
  }
});
