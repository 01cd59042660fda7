import {
  createContainer,
  derived,
  factory,
  fromScope,
  injected,
  lazy,
  objectToken,
  token,
  valueToken,
} from 'callwire';
import { current, substitute, within } from 'callwire/context';
import { instrument } from 'callwire/opentelemetry';
import { isolate, partial, recorder, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';
import { unhandledDuring } from '../support/unhandled.js';

const client = (name) => ({ name, user: { find: () => name, posts: { count: () => name } } });
class Users {
  constructor(users) {
    this.users = users;
    this.held = users.find;
  }
}

describe('derived', () => {
  let Db, pick, User, app;
  beforeEach(() => {
    Db = objectToken('db');
    pick = recorder((db) => db.user);
    User = derived(Db, pick);
    app = createContainer().register(Db, client('real'));
  });

  it('follows its key into a fake, a replacement and back, for a singleton that is built', async () => {
    const { users, held } = app.register(Users, [User]).resolve(Users);
    const seen = () => `${users.find()} ${held()}`;
    const { restore } = app.override(Db, client('fake'));
    expect(seen()).to.equal('fake fake');
    expect(await substitute(Db, client('tx'), seen)).to.equal('tx tx');
    await restore();
    expect(seen()).to.equal('real real');
    expect(app.with(Db, client('copy')).resolve(Users).held()).to.equal('copy');
    expect(app.resolve(Users).users).to.equal(users);
  });

  it('provides an objectToken, which can be faked and decorated, and be derived from', async () => {
    const Table = objectToken('table', { default: User });
    const Posts = objectToken('posts');
    app.register(
      Posts,
      derived(
        derived(Table, (table) => table),
        (table) => table.posts,
      ),
    );
    app.wrap(Posts, (inner) => ({ count: () => `(${inner.count()})` }));
    const posts = app.resolve(Posts);
    expect(await substitute(Db, client('tx'), () => posts.count())).to.equal('(tx)');
    app.override(Table, client('fake').user);
    expect(posts.count()).to.equal('(fake)');
  });

  it('picks once for each object, whatever watches it or leads to it', async () => {
    const Alias = objectToken('alias', { default: Db });
    const users = app.resolve(derived(Alias, pick));
    const tx = client('tx');
    const changes = [
      () => spy(app, Db),
      () => spy(app, Alias),
      () => instrument(app),
      () => app.override(Db, partial({})),
    ];
    for (const change of changes) {
      users.find();
      change();
      expect(await substitute(Db, tx, () => users.find())).to.equal('tx');
    }
    expect(pick.calls.map(([db]) => db.name)).to.eql(['real', 'tx']);
    expect(pick.calls[1][0]).to.equal(tx);
  });

  it('picks from the decorated object, and from a partial over whatever is beneath it', async () => {
    const Alias = objectToken('alias', { default: Db });
    const users = app.resolve(
      derived(Alias, (db) => ({ find: () => 0, seen: [db.name, db.tag, db.extra] })),
    );
    app.wrap(Db, (db) => ({ ...db, tag: 'decorated' })).override(Alias, partial({ extra: 1 }));
    expect(users.seen).to.eql(['real', 'decorated', 1]);
    expect(await substitute(Db, client('tx'), () => users.seen)).to.eql(['tx', 'decorated', 1]);
  });

  it('is DISPOSED for work that outlives its substitution, and after its container', async () => {
    const users = app.resolve(User);
    const { leftover } = await substitute(Db, client('tx'), () => ({
      leftover: new Promise(setImmediate).then(() => refuses(() => users.find(), 'DISPOSED')),
    }));
    await leftover;
    await app.dispose();
    refuses(() => users.find(), 'DISPOSED');
  });

  it('never closes what it picks, even if a factory passes that on', async () => {
    const close = recorder();
    const Part = derived(Db, () => ({ [Symbol.dispose]: close }));
    app.register(objectToken('part'), Part).register(
      objectToken('again'),
      factory({ Part }, (n) => n.Part),
    );
    await (await app.start()).dispose();
    expect(close.calls).to.eql([]);
  });

  it('has the lifetime of its key', () => {
    const scoped = createContainer().register(Db, fromScope());
    const [a, b] = ['a', 'b'].map((name) => scoped.createScope().provide(Db, client(name)));
    expect([a.resolve(User).find(), b.resolve(User).find()]).to.eql(['a', 'b']);
    const lookUp = scoped.resolve(current(User));
    expect(within(b, () => lookUp().find())).to.equal('b');
    refuses(
      () => scoped.register(Users, [User]).resolve(Users),
      'CAPTIVE',
      'Users → derived(db) → db',
    );

    let made = 0;
    const transient = createContainer().register(
      Db,
      factory({}, () => client(++made), { lifetime: 'transient' }),
    );
    const [first, second] = [transient.resolve(User), transient.resolve(User)];
    expect([first.find(), second.find(), first.find()]).to.eql([1, 2, 1]);
  });

  it('is an edge, which is checked, drawn, awaited and closed in order', async () => {
    const closed = [];
    const wiring = createContainer().register(
      valueToken('users'),
      factory({ User }, (n) => n, { dispose: () => closed.push('users') }),
    );
    refuses(() => wiring.validate(), 'INVALID_WIRING', 'users → derived(db) → db');
    wiring.register(
      Db,
      factory({}, async () => client('real'), { dispose: () => closed.push('db') }),
    );
    const { nodes, edges } = wiring.graph();
    const node = nodes.find(({ provider }) => provider === 'derived');
    expect(
      nodes.find(({ id }) => id === edges.find(({ from }) => from === node.id).to).name,
    ).to.equal('db');
    await (await wiring.start()).dispose();
    expect(closed).to.eql(['users', 'db']);
  });

  it('works with no container, and lets isolate stub its key', () => {
    const Default = objectToken('default', { default: client('default') });
    const find = injected({ users: derived(Default, pick) }, ({ users }) => users.find());
    expect(find()).to.equal('default');
    expect(
      isolate(app, find)
        .with(Default, stub(client('stub')))
        .call(find),
    ).to.equal('stub');
  });

  it('refuses any key but an objectToken or a derived, and any pick but a function', () => {
    for (const key of [valueToken('url'), token('notify'), Users]) {
      refuses(() => derived(key, pick), 'INVALID_DEFINITION', 'objectToken()');
    }
    for (const key of ['db', client('real'), lazy(() => Db)]) {
      refuses(() => derived(key, pick), 'INVALID_DEFINITION', 'the token itself');
    }
    refuses(() => derived(undefined, pick), 'INVALID_DEFINITION', 'import cycle');
    refuses(() => derived(Db, 'user'), 'INVALID_DEFINITION', 'a function');
  });

  it('names the cure for a pick that gives no object, and tries a failed pick again', async () => {
    const cures = {
      'leave the awaiting': () => Promise.reject(new Error('Dropped')),
      'as a member': (db) => db.user.find,
      'any fake': (db) => db.missing,
      'from the key itself': (db) => db.name,
    };
    const unhandled = await unhandledDuring(() => {
      for (const [cure, pick] of Object.entries(cures)) {
        refuses(
          () => app.resolve(derived(Db, pick)).find,
          'INVALID_DEFINITION',
          'derived(db)',
          cure,
        );
      }
    });
    expect(unhandled).to.eql([]);

    const flaky = sinon.stub().returns({ ok: true });
    flaky.onFirstCall().throws();
    const users = app.resolve(derived(Db, flaky));
    expect(() => users.ok).to.throw();
    expect(users.ok).to.equal(true);
  });
});

describe('the warning about a held member', () => {
  let Db, app, emitWarning;
  const real = {
    user: {},
    name: 'real',
    getRepository: () => ({}),
    query: async () => ({}),
    raw: () => ({ then() {}, [Symbol.toStringTag]: 'PrismaPromise' }),
    ready: Promise.resolve(),
    on() {
      return this;
    },
  };
  const taking = (name, take, key = Db, lifetime = 'singleton') =>
    valueToken(name, { default: factory({ db: key }, ({ db }) => void take(db), { lifetime }) });
  const substituted = async (key = Db) => {
    await substitute(key, { ...real }, () => {});
    return emitWarning.args.map(([message]) => message);
  };
  beforeEach(() => {
    Db = objectToken('db', { default: real });
    app = createContainer();
    emitWarning = sinon.stub(process, 'emitWarning');
  });
  afterEach(() => emitWarning.restore());

  it('comes once the key is substituted, once for each singleton, with a code', async () => {
    const [Early, Late] = [
      taking('early', (db) => db.user),
      taking('late', (db) => db.getRepository()),
    ];
    app.resolve(Early);
    expect(emitWarning.args).to.eql([]);
    await substituted();
    for (const key of [Early, Late]) [app, app.fresh()].forEach((each) => each.resolve(key));

    const [early, late, ...others] = await substituted();
    expect(early).to.include('"early"').and.include('"db.user"').and.include('derived(');
    expect(late).to.include('"late"').and.include('"db.getRepository()"');
    expect(others).to.eql([]);
    expect(emitWarning.args[0].slice(1)).to.eql(['CallwireWarning', 'CALLWIRE_HELD_MEMBER']);
  });

  it('names every member that a singleton took, and wakes no lazy proxy', async () => {
    const reads = [];
    const lazyProxy = new Proxy({}, { get: (_, name) => void reads.push(name) });
    await substituted();
    app.override(Db, { ...real, lazyProxy });
    app.resolve(taking('both', (db) => [db.lazyProxy, db.getRepository()]));
    const [warning, ...others] = await substituted();
    expect(warning).to.include('"db.lazyProxy", "db.getRepository()"');
    expect([others, reads]).to.eql([[], []]);
  });

  it('covers an alias, a part of a derived, and a transient that a singleton holds', async () => {
    app.resolve(taking('alias', (db) => db.user, objectToken('alias of db', { default: Db })));
    app.resolve(
      taking(
        'part',
        (part) => part.user,
        derived(Db, (db) => ({ ...db })),
      ),
    );
    app.resolve(
      taking(
        'holder',
        () => {},
        taking('transient', (db) => db.user, Db, 'transient'),
      ),
    );
    app.resolve(
      taking(
        'token',
        (part) => part.user,
        objectToken('whole', { default: derived(Db, (db) => ({ ...db })) }),
      ),
    );
    const names = (await substituted()).map((message) => /"(.*?)"/.exec(message)[1]);
    expect(names).to.eql(['alias', 'part', 'holder', 'token']);
  });

  it('leaves out data, methods, promises, the client itself and whatever is no singleton', async () => {
    app.resolve(
      taking('harmless', (db) => [db.name, db.query, db.query(), db.raw(), db.ready, db.on()]),
    );
    app.resolve(taking('transient', (db) => db.user, Db, 'transient'));
    app.createScope().resolve(taking('scoped', (db) => db.user, Db, 'scoped'));
    expect(app.resolve(Db).user).to.equal(real.user);
    expect(await substituted()).to.eql([]);
  });

  it('leaves out a decorator that reads the stand-in of its own key for a replacement', async () => {
    const own = app.resolve(Db);
    app.wrap(Db, (inner) => (inner === real ? inner : { user: own.user }));
    expect(await substitute(Db, { ...real }, () => own.user)).to.equal(real.user);
    expect(emitWarning.args).to.eql([]);
  });

  it('leaves out a decorator of the key, and a pick', async () => {
    const Alias = objectToken('alias', { default: Db });
    const own = app.resolve(Alias);
    app.wrap(Alias, (inner) => ({ user: inner.user })).resolve(Alias);
    app.resolve(
      taking(
        'picked',
        (user) => user.id,
        derived(Alias, () => own.user),
      ),
    );
    expect(await substituted(Alias)).to.eql([]);
  });
});
