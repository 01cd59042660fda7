import { createContainer, factory, objectToken, token, valueToken } from 'callwire';
import { substitute } from 'callwire/context';
import { partial, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

describe('what goes around a key', () => {
  const Transient = valueToken('transient', {
    default: factory({}, () => ({}), { lifetime: 'transient' }),
  });
  const Singleton = valueToken('singleton', { default: factory({}, () => ({})) });

  it('takes its lifetime from the key, and none from its members, in whatever order', () => {
    const orders = [
      { t: Transient, s: Singleton },
      { s: Singleton, t: Transient },
      { t: Transient },
    ];
    for (const members of orders) {
      for (const fake of [stub, partial]) {
        const copy = createContainer().with(Singleton, fake(members));
        expect(copy.resolve(Singleton) === copy.resolve(Singleton)).to.equal(true);
      }
      const copy = createContainer();
      const Made = valueToken('made', { default: Transient });
      copy.override(Made, partial(members));
      expect(copy.resolve(Made) === copy.resolve(Made)).to.equal(false);
    }
  });

  const layers = {
    middleware: [token, (app, key) => app.wrap(key, (next) => next())],
    'a decorator': [objectToken, (app, key) => app.wrap(key, (inner) => inner)],
    'a spy on a callable': [token, spy],
    'a spy on an object': [objectToken, spy],
    'a partial': [objectToken, (app, key) => app.override(key, partial({ extra: 1 }))],
  };
  for (const [name, [declare, goAround]] of Object.entries(layers)) {
    it(`adds nothing to the length of a chain: ${name}`, () => {
      const make = () => (declare === token ? () => 1 : {});
      const keys = Array.from({ length: 401 }, (_, index) => declare(`key ${index}`));
      const app = createContainer();
      keys.forEach((key, i) => app.register(key, factory(i ? { below: keys[i - 1] } : {}, make)));
      for (const key of keys.filter((_, index) => index % 5 === 0)) goAround(app, key);
      expect(() => app.resolve(keys[399])).not.to.throw();
      refuses(() => app.resolve(keys[400]), 'TOO_DEEP');
    });
  }
});

describe('a decorator with dispose: false', () => {
  const Db = objectToken('db');
  let destroyed;
  class Client {
    constructor(pool) {
      this.pool = pool;
    }
    withSchema() {
      return new Client(this.pool);
    }
    [Symbol.dispose]() {
      destroyed.push(this.pool);
    }
  }
  const feature = (lifetime, decorator = (db) => db.withSchema()) =>
    createContainer()
      .register(
        Db,
        factory({}, () => new Client('pool'), { lifetime }),
      )
      .wrap(Db, decorator, { dispose: false });
  beforeEach(() => (destroyed = []));

  it('has its result left open by a spy, a substitution and the container', async () => {
    const app = createContainer().include(feature()).fresh();
    const { restore } = spy(app, Db);
    app.resolve(Db).withSchema();
    await restore();
    await substitute(Db, new Client('tx'), () => app.resolve(Db).withSchema());
    app.resolve(Db).withSchema();
    expect(destroyed).to.eql([]);
    await app.dispose();
    expect(destroyed).to.eql(['pool']);
  });

  it('does not keep the inner object open, even by returning it', async () => {
    for (const lifetime of ['singleton', 'scoped']) {
      const app = feature(lifetime, (db) => db);
      const scope = app.createScope();
      scope.resolve(Db);
      await scope.dispose();
      await app.dispose();
    }
    expect(destroyed).to.eql(['pool', 'pool']);
  });
});
