// A call with no container has no inversify to order its singletons, and must keep the same order.
import { createContainer, factory, injected, lazy, token, valueToken } from 'callwire';
import { expect } from 'chai';
import { thrownBy } from '../support/errors.js';

const ways = {
  'with no container': (run) => run(),
  'in a container': (run) => createContainer().call(run),
  'in a fresh container': (run) => createContainer().fresh().call(run),
};

for (const [way, call] of Object.entries(ways)) {
  describe(`the order in which defaults are built, ${way}`, () => {
    let built;
    beforeEach(() => (built = []));

    function part(name, needs = {}, lifetime = 'singleton', during = (_needs) => {}) {
      const build = (given) => {
        during(given);
        built.push(name);
        return name;
      };
      return valueToken(name, { default: factory(needs, build, { lifetime }) });
    }
    const resolve = (key) => call(injected({ key }, (needs) => needs.key));

    it('puts the singletons that a singleton needs before its transients, at each level', () => {
      const config = part('config');
      const pool = part('pool', { id: part('id', {}, 'transient'), config });
      const stamp = part('stamp', { clock: part('clock') }, 'transient');
      resolve(part('shop', { stamp, pool, config, cache: part('cache', { config }) }));
      expect(built).to.eql(['config', 'id', 'pool', 'cache', 'clock', 'stamp', 'shop']);
    });

    it('follows the order of the needs of a transient', () => {
      const needs = { id: part('id', {}, 'transient'), config: part('config') };
      resolve(part('job', needs, 'transient'));
      expect(built).to.eql(['id', 'config', 'job']);
    });

    it('builds a lazy need when it is called, and once', () => {
      const send = token('send', {
        default: factory({ config: part('config') }, () => (built.push('send'), () => {})),
      });
      const first = part('first', { send: lazy(() => send) }, 'singleton', (needs) => needs.send());
      resolve(part('shop', { first, second: part('second'), send }));
      expect(built).to.eql(['config', 'send', 'first', 'second', 'shop']);
    });

    it('stops at a singleton that fails, before any transient, and gives the path to it', () => {
      const broken = part('broken', {}, 'singleton', () => expect.fail('No connection'));
      const needs = { id: part('id', {}, 'transient'), config: part('config'), broken };
      const error = thrownBy(() => resolve(part('shop', { pool: part('pool', needs) })));
      expect([error.code, error.path.slice(1)]).to.eql([
        'BUILD_FAILED',
        ['shop', 'pool', 'broken'],
      ]);
      expect(built).to.eql(['config']);
    });

    it('builds a chain of 390 from its far end', () => {
      const names = Array.from({ length: 390 }, (_, i) => `link${i}`);
      resolve(names.reduce((below, name) => part(name, below && { below }), undefined));
      expect(built).to.eql(names);
    });
  });
}
