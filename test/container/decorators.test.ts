import { createContainer, factory, fromScope, injected, objectToken, valueToken } from 'callwire';
import { substitute } from 'callwire/context';
import { spy } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

const tag = (label) => (inner) => ({ read: () => `${label}(${inner.read()})` });
const reading = (text) => ({ read: () => text });

for (const Key of [objectToken('key'), valueToken('key'), class Key {}]) {
  describe(`decorating ${Key.kind ?? 'a class key'}`, () => {
    const wire = (provider = reading('real')) => createContainer().register(Key, provider);

    it('runs once for each inner instance, fakes included, with the first decorator outermost', () => {
      const inner = sinon.spy(tag('b'));
      const app = wire().wrap(Key, tag('a')).wrap(Key, inner);
      expect([
        app.resolve(Key).read(),
        app.with(valueToken('other'), 1).resolve(Key).read(),
      ]).to.eql(['a(b(real))', 'a(b(real))']);
      const override = app.override(Key, reading('fake'));
      expect(app.resolve(Key).read()).to.equal('a(b(fake))');
      override.restore();
      expect([app.resolve(Key).read(), inner.callCount]).to.eql(['a(b(real))', 2]);
    });

    it('may have needs and be async, and follows the fakes and the scope of those needs', async () => {
      const Label = valueToken('label', { default: 'default' });
      const app = wire().wrap(
        Key,
        injected({ label: Label }, async ({ label }, inner) => tag(label)(inner)),
      );
      expect((await app.resolveAsync(Key)).read()).to.equal('default(real)');
      app.override(Label, 'fake');
      expect((await app.resolveAsync(Key)).read()).to.equal('fake(real)');
      const scope = app.with(Label, fromScope()).createScope().provide(Label, 'scoped');
      expect((await scope.resolveAsync(Key)).read()).to.equal('scoped(real)');
    });

    it('closes the real object once, after a wrapper that has a disposer of its own', async () => {
      const binding = (inner) => new Proxy(inner, { get: (_, name) => inner[name]?.bind(inner) });
      const outers = [
        (inner) => inner,
        (inner) => ({ ...inner }),
        (inner) => Object.create(inner),
        binding,
      ];
      for (const outer of outers) {
        const closed = [];
        const closing = (name) => ({ [Symbol.dispose]: () => closed.push(name) });
        const app = wire(factory({}, () => closing('real')))
          .wrap(Key, () => closing('cache'))
          .wrap(Key, outer);
        await (await app.start()).dispose();
        expect(closed).to.eql(['cache', 'real']);
      }
    });

    it('after the first use works for an objectToken, and is refused for any other key', () => {
      const app = wire();
      const held = app.resolve(Key);
      if (Key.kind === 'objectToken') app.wrap(Key, tag('late'));
      else refuses(() => app.wrap(Key, tag('late')), 'ALREADY_RESOLVED', 'Wrap before');
      expect(held.read()).to.equal(Key.kind === 'objectToken' ? 'late(real)' : 'real');
    });
  });
}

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
