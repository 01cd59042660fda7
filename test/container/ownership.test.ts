import {
  createContainer,
  factory,
  fromScope,
  lazy,
  objectToken,
  valueGroup,
  valueToken,
} from 'callwire';
import { expect } from 'chai';

let closed;
class Resource {
  constructor(name, handle = {}) {
    Object.assign(this, { name, handle });
  }
  [Symbol.dispose]() {
    closed.push(this.name);
  }
}
class Bare {
  [Symbol.dispose]() {
    closed.push('bare');
  }
}
class Assigning {
  constructor(options) {
    Object.assign(this, { options, [Symbol.dispose]: Bare.prototype[Symbol.dispose] });
  }
}
const literal = (name) => ({
  name,
  query() {},
  [Symbol.dispose]: Resource.prototype[Symbol.dispose],
});
const returning = (value, options, name = 'key') =>
  valueToken(name, { default: factory({}, () => value, options) });
const SCOPED = { lifetime: 'scoped' };

describe('an object that is made from another', () => {
  beforeEach(() => (closed = []));
  const Db = valueToken('db');
  const [instance, bare, frozen] = [
    () => new Resource('real'),
    () => new Bare(),
    () => Object.freeze(new Bare()),
  ];
  const withArrowField = () => Object.assign(bare(), { query: () => 1 });
  const views = {
    'a spread': [() => literal('real'), (real) => ({ ...real, extra: 1 })],
    'a spread with another method': [() => literal('real'), (real) => ({ ...real, query() {} })],
    'an heir': [instance, (real) => Object.create(real)],
    'a proxy': [bare, (real) => new Proxy(real, {})],
    'a proxy of a frozen object': [frozen, (real) => new Proxy(real, {})],
    'a proxy with a blank target': [
      bare,
      (real) => new Proxy({}, { get: (_, name) => real[name] }),
    ],
    'a spread of an object whose disposer is a getter': [
      () => ({
        name: 'real',
        get [Symbol.dispose]() {
          return Bare.prototype[Symbol.dispose];
        },
      }),
      (real) => ({ ...real }),
    ],
    'an heir of a proxy that binds its methods': [
      () => new Proxy(bare(), { get: (real, name) => real[name]?.bind?.(real) }),
      (real) => Object.create(real),
    ],
  };
  const others = {
    'a subclass of the same base': [
      instance,
      ({ handle }) => new (class extends Resource {})('real', handle),
    ],
    'another instance of the class': [instance, ({ handle }) => new Resource('real 2', handle)],
    'an instance with the very same data': [
      instance,
      ({ name, handle }) => new Resource(name, handle),
    ],
    'an instance with the same data, whose constructor assigns the disposer': [
      () => new Assigning({}),
      ({ options }) => new Assigning(options),
    ],
    'an instance with equal data': [() => new Resource('real', 1), () => new Resource('real', 1)],
    'an instance with no fields': [bare, bare],
    'a frozen instance beside a frozen one': [frozen, frozen],
    'an instance beside a frozen one': [frozen, bare],
    'an instance that lacks one of its members': [() => Object.assign(bare(), { pool: {} }), bare],
    'an instance whose only fields are functions of its own': [withArrowField, withArrowField],
    'a spread with a disposer of its own': [
      () => literal('real'),
      (real) => ({ ...real, [Symbol.dispose]: () => closed.push('own') }),
    ],
  };
  const routes = {
    decorator: (app, make) => app.wrap(Db, make).resolve(Db),
    fake: (app, make) => (
      app.override(
        Db,
        factory({ real: Db }, ({ real }) => make(real)),
      ),
      app.resolve(Db)
    ),
    factory: (app, make) =>
      app.resolve(
        valueToken('other', { default: factory({ real: Db }, ({ real }) => make(real)) }),
      ),
  };

  for (const [cases, count, verdict] of [
    [views, 1, 'is not closed as well'],
    [others, 2, 'is closed too'],
  ]) {
    for (const [name, [real, make]] of Object.entries(cases)) {
      it(`${verdict}: ${name}`, async () => {
        for (const [route, build] of Object.entries(routes)) {
          closed = [];
          const app = createContainer().register(Db, factory({}, real));
          build(app, make);
          await app.dispose();
          expect(closed, route).to.have.length(count);
        }
      });
    }
  }

  it('with the same disposer but different data is closed separately if a factory made it, but not if a fake or a decorator did', async () => {
    const counts = [];
    for (const build of Object.values(routes)) {
      closed = [];
      const app = createContainer().register(
        Db,
        factory({}, () => literal('real')),
      );
      build(app, (real) => ({ ...real, name: 'other' }));
      await app.dispose();
      counts.push(closed.length);
    }
    expect(counts).to.eql([1, 1, 2]);
  });

  it('is closed too when a factory makes it with the same disposer, and there is no data to compare', async () => {
    const make = () => ({ [Symbol.dispose]: Bare.prototype[Symbol.dispose] });
    const app = createContainer().register(Db, factory({}, make));
    routes.factory(app, make);
    await app.dispose();
    expect(closed).to.eql(['bare', 'bare']);
  });

  it('is closed too when it is a frozen proxy of another class, beside a frozen object', async () => {
    const app = createContainer().register(Db, factory({}, frozen));
    routes.factory(app, () => new Proxy(Object.freeze(new (class extends Bare {})()), {}));
    await app.dispose();
    expect(closed).to.eql(['bare', 'bare']);
  });

  it('is detected without building a lazy need', () => {
    const Lazy = objectToken('lazy', { default: factory({}, () => closed.push('built') && {}) });
    createContainer()
      .register(Db, factory({ other: lazy(() => Lazy) }, bare))
      .resolve(Db);
    expect(closed).to.eql([]);
  });

  it('leaves no mark on the real object', async () => {
    const real = bare();
    routes.decorator(
      createContainer().register(
        Db,
        factory({}, () => real),
      ),
      bare,
    );
    expect(Reflect.ownKeys(real)).to.eql([]);
  });

  it('leaves the real object open when its fake is restored', async () => {
    for (const Key of [Db, objectToken('db'), class Key {}]) {
      const app = createContainer().register(
        Key,
        factory({}, () => literal('real')),
      );
      const override = app.override(
        Key,
        factory({ real: Key }, ({ real }) => ({ ...real, query() {} })),
      );
      app.resolve(Key);
      await override.restore();
      expect(closed).to.eql([]);
    }
  });

  it("is closed too when a factory makes it with the same dispose method as the factory's first need", async () => {
    const Thing = valueToken('thing');
    class File {
      [Symbol.dispose]() {
        closed.push(this);
      }
    }
    const app = createContainer()
      .register(File)
      .register(
        Thing,
        factory({ first: File }, () => new File()),
      );
    await (await app.start()).dispose();
    expect(closed).to.have.length(2);
  });

  it('is closed too when a factory makes a proxy for a different object, even a strict proxy', async () => {
    const lenient = (own) => new Proxy({}, { get: (_, name) => own[name] });
    const strict = (own) =>
      new Proxy(
        {},
        {
          get(_, name) {
            if (name in own || name === Symbol.asyncDispose) return own[name];
            throw new TypeError(`No ${String(name)}`);
          },
        },
      );
    for (const proxyFor of [lenient, strict]) {
      closed = [];
      const app = createContainer().register(Db, factory({}, instance));
      routes.factory(app, () => proxyFor(new Resource('own')));
      await app.dispose();
      expect(closed).to.eql(['own', 'real']);
    }
  });

  it('is not closed when a factory passes on a transient, even a proxy that shows nothing of its target', async () => {
    const own = instance();
    const proxy = new Proxy({}, { get: (_, name) => own[name] });
    const app = createContainer().register(
      Db,
      factory({}, () => proxy, { lifetime: 'transient' }),
    );
    expect(routes.factory(app, (real) => real) === proxy).to.equal(true);
    await app.dispose();
    expect(closed).to.eql([]);
  });
});

describe('an object with several holders', () => {
  let connection;
  beforeEach(() => ([closed, connection] = [[], new Resource('connection')]));
  let count = 0;
  const Lent = valueToken('lent', { default: fromScope() });

  async function isClosedByAScopeOf(app) {
    closed = [];
    const scope = app.createScope();
    scope.resolve(returning(connection, SCOPED, `pooled ${++count}`));
    await scope.dispose();
    return closed.length > 0;
  }

  it('is still closed when a factory returns it, although an unrelated scope was given it or borrowed it', async () => {
    const app = createContainer();
    const scope = app.createScope().provide(Lent, connection);
    expect(await isClosedByAScopeOf(scope.createScope())).to.equal(false);
    expect(await isClosedByAScopeOf(app)).to.equal(true);
    const borrower = app.createScope();
    borrower.resolve(returning(connection, { ...SCOPED, dispose: false }));
    expect([await isClosedByAScopeOf(borrower), await isClosedByAScopeOf(app)]).to.eql([
      false,
      true,
    ]);
  });

  it('is left open only while a container holds it as a value, as a fake or as a borrowed object', async () => {
    const Db = valueToken('db');
    const holders = [
      (app) => app.register(Db, connection),
      (app) => app.add(valueGroup('all'), 'db', connection),
      (app) => (app.resolve(returning(connection, { dispose: false })), app),
      (app) => app.with(Db, connection),
      (app) => ({ dispose: app.override(Db, connection).restore }),
      (app) => ((fresh) => (app.dispose(), fresh))(app.register(Db, connection).fresh()),
    ];
    for (const hold of holders) {
      const holder = hold(createContainer());
      expect(await isClosedByAScopeOf(createContainer()), String(hold)).to.equal(false);
      await holder.dispose();
      expect(await isClosedByAScopeOf(createContainer()), String(hold)).to.equal(true);
    }
  });

  it('is closed by the holder that lives longest, whichever came first', async () => {
    const Url = valueToken('url', { default: 'real' });
    const Shared = valueToken('shared', { default: factory({ url: Url }, () => connection) });
    const briefs = {
      scope(app) {
        const scope = app.createScope();
        scope.resolve(returning(connection, SCOPED));
        return () => scope.dispose();
      },
      copy(app) {
        const copy = app.with(Url, 'fake');
        copy.resolve(Shared);
        return () => copy.dispose();
      },
      override(app) {
        const Brief = valueToken('brief');
        const { restore } = app.override(
          Brief,
          factory({}, () => connection),
        );
        app.resolve(Brief);
        return restore;
      },
    };
    for (const [name, begin] of Object.entries(briefs)) {
      for (const ends of [true, false]) {
        [closed, connection] = [[], new Resource('connection')];
        const app = createContainer();
        const end = begin(app);
        app.resolve(Shared);
        if (ends) await end();
        expect(closed, name).to.eql([]);
        await app.dispose();
        await end();
        expect(closed, name).to.eql(['connection']);
      }
    }
  });

  it('is closed by the last of two scopes to end, and only by the dispose option if a holder has that option', async () => {
    const app = createContainer();
    const Pooled = returning(connection, SCOPED);
    const scopes = [app.createScope(), app.createScope()];
    for (const scope of scopes) scope.resolve(Pooled);
    await scopes[0].dispose();
    expect(closed).to.eql([]);
    await scopes[1].dispose();
    expect(closed).to.eql(['connection']);

    app.resolve(returning(connection, { dispose: () => closed.push('option') }, 'explicit'));
    app.resolve(returning(connection, {}, 'implicit'));
    await app.dispose();
    expect(closed).to.eql(['connection', 'option']);
    expect(await isClosedByAScopeOf(createContainer())).to.equal(true);
  });

  it('is closed when its longest-lived holder ends, although a shorter-lived holder was never ended', async () => {
    const Url = valueToken('url', { default: 'real' });
    const Own = valueToken('own');
    const provider = (options) => factory({ url: Url }, () => connection, options);
    /** From the longest-lived to the shortest. Each holds the connection, and returns its end. */
    const holders = {
      container: (app) => (app.resolve(returning(connection)), () => app.dispose()),
      override(app) {
        const { restore } = app.override(Own, provider());
        app.resolve(Own);
        return restore;
      },
      copy(app) {
        const copy = app.with(Url, 'copy');
        copy.resolve(valueToken('of the copy', { default: provider() }));
        return () => copy.dispose();
      },
      scope(app) {
        const scope = app.createScope();
        scope.resolve(returning(connection, SCOPED));
        return () => scope.dispose();
      },
    };
    const names = Object.keys(holders);
    for (const [index, longer] of names.entries()) {
      for (const shorter of names.slice(index + 1)) {
        [closed, connection] = [[], new Resource('connection')];
        holders[shorter](createContainer());
        await holders[longer](createContainer())();
        expect(closed, `${longer} and ${shorter}`).to.eql(['connection']);
      }
    }
  });
});
