import { inspect } from 'node:util';
import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  MethodObject,
  objectToken,
  optional,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { current, substitute, within } from 'callwire/context';
import { partial, recorder, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

const named = (name) => ({ name, query: () => name });
const Pool = objectToken('pool', { default: named('pool') });
const Db = objectToken('db', { default: Pool });
const Notify = token('notify', { default: () => 'real' });
const Orders = valueToken('orders', {
  default: factory({ db: Db }, ({ db }) => ({ add: db.query })),
});
class Reserve extends MethodObject({ db: Db }) {
  async call() {
    await turn();
    return this.db.query();
  }
}

describe('substitute', () => {
  let app, db;
  beforeEach(() => (db = (app = createContainer()).resolve(Db)));

  it('reaches singletons, held methods, copies, scopes, other containers and calls without a container', async () => {
    const orders = app.resolve(Orders);
    const places = [app, app.with(Notify, () => 1), app.createScope(), createContainer()];
    const all = () =>
      Promise.all([
        orders.add(),
        db.name,
        Reserve.call(),
        ...places.map((place) => place.call(Reserve)),
      ]);
    expect(await substitute(Db, named('tx'), all)).to.eql(Array(7).fill('tx'));
    expect([await all(), app.resolve(Orders) === orders]).to.eql([Array(7).fill('pool'), true]);
  });

  it('takes any callable for a token, and reaches a group that has the token', async () => {
    const All = group('all');
    const all = app.add(All, 'notify', Notify).resolve(All);
    for (const callable of [
      () => 'fake',
      { call: () => 'fake' },
      class {
        call = () => 'fake';
      },
    ]) {
      expect(await substitute(Notify, callable, all)).to.eql({ notify: 'fake' });
    }
    expect(all()).to.eql({ notify: 'real' });
  });

  it('reaches the aliases of a key, and leaves the target of an alias alone', async () => {
    const both = () => [db.query(), app.resolve(Pool).query()];
    expect([
      await substitute(Pool, named('tx'), both),
      await substitute(Db, named('tx'), both),
    ]).to.eql([
      ['tx', 'tx'],
      ['tx', 'pool'],
    ]);
    const outside = () => substitute(Db, app.resolve(Pool), db.query);
    expect(await substitute(Db, named('tx'), outside)).to.equal('pool');
  });

  it('nests, with the innermost winning, and keeps interleaved calls apart', async () => {
    const notify = app.resolve(Notify);
    const work = (name) =>
      substitute(Db, named(name), async () => {
        await turn();
        const inner = await substitute(
          Notify,
          () => name,
          () =>
            substitute(
              Db,
              named(`${name} inner`),
              async () => (await turn(), [db.query(), notify()]),
            ),
        );
        return [...inner, db.query(), notify()];
      });
    expect(await Promise.all(['a', 'b'].map(work))).to.eql(
      ['a', 'b'].map((name) => [`${name} inner`, name, name, 'real']),
    );
  });

  it('combines with within in either order', async () => {
    const Id = valueToken('id', { default: fromScope() });
    const read = injected({ id: Id, db: Db }, ({ id, db }) => `${id} ${db.query()}`);
    const scope = app.createScope().provide(Id, 7);
    expect([
      await within(scope, () => substitute(Db, named('tx'), read)),
      await substitute(Db, named('tx'), () => within(scope, read)),
    ]).to.eql(['7 tx', '7 tx']);
  });

  it('starts its callback at once, awaits a thenable inside the substitution, and passes errors on', async () => {
    const work = sinon.spy(() => ({ then: (resolve) => resolve(db.query()) }));
    const result = substitute(Db, named('tx'), work);
    expect([work.args, await result]).to.eql([[[]], 'tx']);
    expect(await rejectionOf(substitute(Db, {}, () => JSON.parse('{')))).to.be.instanceOf(
      SyntaxError,
    );
  });

  it('takes the place of a registration, a provided value or a whole fake', async () => {
    const build = sinon.spy(() => named('built'));
    const places = [
      createContainer().register(Db, named('registered')),
      createContainer().register(Db, fromScope()).createScope().provide(Db, named('provided')),
      createContainer().register(
        Db,
        factory({}, () => named('brief'), { lifetime: 'transient' }),
      ),
      app.with(Db, partial({ query: () => 'hidden' })).with(Db, stub()),
    ];
    const held = [
      ...places.map((place) => place.resolve(Db)),
      app.with(Db, factory({}, build)).resolve(lazy(() => Db)),
    ];
    expect(await substitute(Db, named('tx'), () => held.map((each) => each.query()))).to.eql(
      Array(5).fill('tx'),
    );
    expect(build.callCount).to.equal(0);
  });

  it('keeps partials, spies and fakes that build on the key around the replacement', async () => {
    const copy = app.with(
      Db,
      factory({ real: Db }, ({ real }) => ({ name: 'loud', query: () => `${real.query()}!` })),
    );
    copy.override(Db, partial({ name: 'partial' }));
    const { calls } = spy(copy, Db);
    const held = copy.resolve(Db);
    expect(await substitute(Db, named('tx'), () => [held.query(), held.name])).to.eql([
      'tx!',
      'partial',
    ]);
    expect([held.query(), calls.length]).to.eql(['pool!', 2]);
  });

  it('keeps the same instance of middleware around the replacement', async () => {
    class Counting {
      count = 0;
      call = (next) => `${next()} ${++this.count}`;
    }
    const notify = app.wrap(Notify, Counting).resolve(Notify);
    expect([notify(), await substitute(Notify, () => 'fake', notify), notify()]).to.eql([
      'real 1',
      'fake 2',
      'real 3',
    ]);
  });

  it('follows a change that is made to the wiring during the substitution', async () => {
    const results = await substitute(Db, named('tx'), () => {
      const before = db.query();
      const override = app.override(Db, partial({ query: () => 'fake' }));
      const during = db.query();
      override.restore();
      return [before, during, db.query()];
    });
    expect(results).to.eql(['tx', 'fake', 'tx']);
  });

  it('builds a decorator once for each substitution and closes it at the end, but never closes the replacement', async () => {
    const log = [];
    app.wrap(Db, (inner) => {
      log.push(`made for ${inner.name}`);
      return {
        query: () => `[${inner.query()}]`,
        [Symbol.asyncDispose]: () => turn().then(() => log.push(`closed for ${inner.name}`)),
      };
    });
    const [shared, scoped] = [app.with(Notify, () => 1).resolve(Db), app.createScope().resolve(Db)];
    for (const name of ['a', 'b']) {
      const tx = { ...named(name), [Symbol.dispose]: () => log.push('closed the replacement') };
      await substitute(Db, tx, async () => {
        log.push(db.query());
        await app.override(Notify, () => 2).restore();
        await using scope = app.createScope();
        scope.resolve(valueToken(name, { default: factory({}, () => tx, { lifetime: 'scoped' }) }));
        log.push(shared.query() + scoped.query());
      });
    }
    expect(log).to.eql([
      'made for pool',
      ...['a', 'b'].flatMap((n) => [`made for ${n}`, `[${n}]`, `[${n}][${n}]`, `closed for ${n}`]),
    ]);
  });

  it("lets a decorator's disposer use the key, while leftover work already cannot", async () => {
    const [log, closing, closed] = [[], gate(), gate()];
    const useAfter = ({ promise }) =>
      promise
        .then(() => db.query())
        .catch(({ code }) => code)
        .then((result) => log.push(result));
    app.wrap(Db, (inner) => ({
      query: () => inner.query(),
      async [Symbol.asyncDispose]() {
        closing.open();
        useAfter(closed);
        await turn();
        log.push(app.resolve(Orders).add());
      },
    }));
    await substitute(Db, named('tx'), () => {
      useAfter(closing);
      db.query();
    });
    closed.open();
    await turn();
    expect(log).to.eql(['DISPOSED', 'tx', 'DISPOSED']);
  });

  it('builds a fake that needs its own key once for each substitution, as it does a decorator', async () => {
    const build = sinon.spy(({ real }) => ({ query: () => `[${real.query()}]` }));
    app.override(Db, factory({ real: Db }, build));
    for (const name of ['a', 'b']) {
      expect(await substitute(Db, named(name), () => db.query() + db.query())).to.equal(
        `[${name}][${name}]`,
      );
    }
    expect(build.callCount).to.equal(2);
  });

  it("reports the failure of a decorator's disposer, unless the callback has failed too", async () => {
    app.wrap(Db, (inner) => ({ query: inner.query, [Symbol.dispose]: () => JSON.parse('{') }));
    expect(await rejectionOf(substitute(Db, named('tx'), () => db.query()))).to.be.instanceOf(
      AggregateError,
    );
    expect(
      await rejectionOf(substitute(Db, named('tx'), () => Promise.reject(db.query()))),
    ).to.equal('tx');
  });

  it('lets a patching decorator patch the replacement once, also beneath a partial', async () => {
    const patch = sinon.spy((inner) => Object.assign(inner, { isPatched: true }));
    const held = createContainer()
      .register(Db, named('real'))
      .wrap(Db, patch)
      .with(Db, partial({ name: 'partial' }))
      .resolve(Db);
    const tx = named('tx');
    expect(await substitute(Db, tx, () => [held.name, held.isPatched])).to.eql(['partial', true]);
    expect(patch.args.map(([{ name }]) => name)).to.eql(['real', 'tx']);
  });

  it('requires an async decorator to be awaited inside the substitution', async () => {
    await app.wrap(Db, async (inner) => named(`[${inner.name}]`)).start();
    await rejects(
      substitute(Db, named('tx'), () => db.query()),
      'NOT_READY',
      'await resolveAsync(key) inside the callback',
    );
    expect(
      await substitute(Db, named('tx'), async () => (await app.resolveAsync(Db)).query()),
    ).to.equal('[tx]');
  });

  it('builds a singleton outside the substitution, and work that the build starts is outside too', async () => {
    const Poller = valueToken('poller', {
      default: factory({ db: Db }, ({ db }) => [db.query(), turn().then(db.query)]),
    });
    const Scoped = valueToken('scoped', {
      default: factory({ db: Db }, ({ db }) => db.query(), { lifetime: 'scoped' }),
    });
    const [poller, scoped] = await substitute(Db, named('tx'), () => [
      app.resolve(Poller),
      app.createScope().resolve(Scoped),
    ]);
    expect([await Promise.all(poller), scoped]).to.eql([['pool', 'pool'], 'tx']);
  });

  it('throws DISPOSED when leftover work uses the substituted key, whether the callback returned or threw', async () => {
    for (const end of [() => 1, () => JSON.parse('{')]) {
      const [later, { query }] = [gate(), db];
      let left;
      await substitute(Db, named('tx'), () => {
        left = [
          query,
          () => db.name,
          () => app.call(Notify),
          () => inspect(db),
          () => substitute(Db, named('new'), query),
        ].map((use) => later.promise.then(use));
        end();
      }).catch(() => undefined);
      later.open();
      await Promise.all(
        left.slice(0, 2).map((each) => rejects(each, 'DISPOSED', '"db"', 'outlived')),
      );
      expect(await Promise.all(left.slice(2))).to.eql([
        'real',
        '[stand-in for "db": DISPOSED]',
        'new',
      ]);
    }
  });

  it("can return the key's own stand-in", async () => {
    expect(await substitute(Db, named('tx'), () => db)).to.equal(db);
    expect(await substitute(Pool, named('tx'), async () => db)).to.equal(db);
  });

  it('does not reach the stop functions and disposers of a container, or of a restored fake', async () => {
    const seen = [];
    const close = async () => seen.push(await turn().then(db.query));
    const closing = factory({}, () => () => {}, { dispose: close });
    await app
      .register('job', closing)
      .onStart({}, () => close)
      .start();
    const fake = app.override(Notify, closing);
    app.call(Notify);
    await substitute(Db, named('tx'), () => fake.restore().then(() => app.dispose()));
    expect(seen).to.eql(['pool', 'pool', 'pool']);
  });

  it('does not bring a disposed scope or container back to life', async () => {
    const scope = createContainer()
      .register(Db, fromScope())
      .createScope()
      .provide(Db, named('provided'));
    const held = [scope.resolve(Db), db];
    await substitute(Db, named('tx'), async () => {
      expect(held.map((each) => each.query())).to.eql(['tx', 'tx']);
      await Promise.all([scope.dispose(), app.dispose()]);
      for (const each of held) refuses(() => each.query(), 'DISPOSED', 'is disposed');
    });
  });

  it("refuses an unsupported key, a provider, and the key's own resolved value, and says what to do", () => {
    const work = () => expect.fail('It ran');
    const notify = app.resolve(Notify);
    const mistakes = [
      [valueToken('url'), 'x', 'INVALID_ARGUMENTS', 'the valueToken "url"', 'objectToken()'],
      [class Store {}, {}, 'INVALID_ARGUMENTS', 'the class "Store"', 'objectToken()'],
      [valueGroup('all'), new Map(), 'INVALID_ARGUMENTS', 'the valueGroup "all"'],
      [group('all'), work, 'INVALID_ARGUMENTS', 'the group "all"', 'under a token'],
      [Reserve, work, 'INVALID_ARGUMENTS', '"Reserve"', 'under a token'],
      ['notify', work, 'INVALID_ARGUMENTS', 'Pass the token itself'],
      ...[factory({}, work), partial({}), Pool, optional(Pool), current(Pool)].map((provider) => [
        Db,
        provider,
        'INVALID_ARGUMENTS',
        'Pass the object or the function itself',
      ]),
      ...[db, Object.create(db), { ...db }].map((own) => [
        Db,
        own,
        'CYCLE',
        'Pass the real object',
      ]),
      [Pool, db, 'CYCLE'],
      ...[notify, recorder(notify)].map((own) => [Notify, own, 'CYCLE', 'wrap()']),
      [Db, undefined, 'INVALID_DEFINITION', 'must be an object'],
      [Db, Promise.resolve({}), 'INVALID_DEFINITION', 'Await it first'],
      [Db, work, 'INVALID_DEFINITION', 'hold it as a member'],
      [Notify, {}, 'NOT_CALLABLE'],
      [Notify, Reserve, 'INVALID_DEFINITION', 'bypass'],
    ];
    for (const [key, replacement, ...expected] of mistakes)
      refuses(() => substitute(key, replacement, work), ...expected);
    refuses(() => substitute(Db, {}, Promise.resolve()), 'INVALID_ARGUMENTS', 'a function');
  });

  it('names the key when it is used through a disposed container', async () => {
    await app.dispose();
    await rejects(
      substitute(Db, named('tx'), () => db.query()),
      'DISPOSED',
      '"db" cannot be used',
    );
  });

  it('refuses two keys that replace each other, unless the first has been substituted again', async () => {
    const Replica = objectToken('replica', { default: named('replica') });
    const replica = app.resolve(Replica);
    const useReplica = () => substitute(Db, replica, () => db.query());
    await substitute(Replica, db, async () => {
      refuses(useReplica, 'CYCLE', 'Pass the real object');
      expect(await substitute(Replica, named('tx'), useReplica)).to.equal('tx');
    });
  });

  it('does not change the advice for an async provider that start would have built', async () => {
    const Other = objectToken('other');
    app.register(
      Other,
      factory({}, async () => ({})),
    );
    await substitute(Other, {}, () => {
      refuses(() => app.resolve(Other), 'NOT_READY', 'Await container.start()');
    });
  });
});
