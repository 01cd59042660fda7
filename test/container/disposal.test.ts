import {
  construct,
  createContainer,
  factory,
  fromScope,
  group,
  lazy,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

describe('dispose', () => {
  let closed;
  beforeEach(() => (closed = []));

  const resource = (name) => ({ [Symbol.dispose]: () => closed.push(name) });
  /** A callable that logs its disposal. */
  const service = (name, needs = {}, options = {}) =>
    factory(needs, () => ({ call: () => name, ...resource(name) }), options);

  it('prefers the dispose option to Symbol.asyncDispose, and Symbol.asyncDispose to Symbol.dispose', async () => {
    class Both {
      [Symbol.dispose] = () => closed.push('sync');
      [Symbol.asyncDispose] = async () => closed.push('async');
    }
    const [A, B] = [valueToken('a'), valueToken('b')];
    {
      await using app = createContainer()
        .register(A, construct(Both))
        .register(B, construct(Both, { dispose: () => closed.push('option') }))
        .register('c', service('c'));
      await app.start();
    }
    expect(closed).to.have.members(['async', 'option', 'c']);
  });

  it('does not close a given value or a transient, and closes nothing twice', async () => {
    const [Given, Passed, Own, Part, Whole, Brief] = [...'abcdef'].map((n) => valueToken(n));
    const app = createContainer()
      .register(Given, resource('given'))
      .register(
        Passed,
        factory({ given: Given }, ({ given }) => given),
      )
      .register(
        Own,
        factory({}, () => resource('own')),
      )
      .register(
        Whole,
        factory({ own: Own }, (parts) => parts),
      )
      .register(
        Part,
        factory({ whole: Whole }, ({ whole }) => whole.own),
      )
      .register(
        Brief,
        factory({}, () => resource('transient'), { lifetime: 'transient' }),
      );
    (await app.start()).resolve(Brief);
    await Promise.all([app.dispose(), app.dispose()]);
    expect(closed).to.eql(['own']);
  });

  it('closes nothing that was given, borrowed or built by another owner, by any route', async () => {
    const [Given, Provided, Built, Lent] = ['given', 'provided', 'built', 'lent'].map((n) =>
      valueToken(n),
    );
    const shared = ['given', 'default', 'provided', 'built', 'lent', 'picked', 'callable'].map(
      resource,
    );
    const [given, byDefault, provided, built, lent, picked, callable] = shared;
    valueToken('default', { default: byDefault });
    const app = await createContainer()
      .register(Given, given)
      .register('callable', Object.assign(callable, { call() {} }))
      .register(Provided, fromScope())
      .register(
        Built,
        factory({}, () => built),
      )
      .register(
        Lent,
        factory({}, () => lent, { dispose: false }),
      )
      .start();

    const scope = app.createScope().provide(Provided, provided);
    shared.forEach((each, index) => {
      const options = { lifetime: 'scoped', dispose: each === picked ? false : undefined };
      scope.resolve(valueToken(`closure ${index}`, { default: factory({}, () => each, options) }));
    });
    await scope.dispose();
    expect(closed).to.eql([]);
    await app.dispose();
    expect(closed).to.eql(['built']);
  });

  it("closes a pool's object for each scope that takes it, although a child was given it", async () => {
    const connection = resource('released');
    const Connection = valueToken('connection', {
      default: factory({}, () => connection, { lifetime: 'scoped' }),
    });
    const Lent = valueToken('lent', { default: fromScope() });
    const app = createContainer();
    for (let i = 0; i < 2; i++) {
      await using scope = app.createScope();
      scope.createScope().provide(Lent, scope.resolve(Connection));
    }
    expect(closed).to.eql(['released', 'released']);
  });

  it('lets an open scope use any instance that is not closed yet', async () => {
    const closing = gate();
    const app = await createContainer()
      .register('db', service('db'))
      .register('slow', service('slow', { db: 'db' }, { dispose: () => closing.promise }))
      .register('query', service('query', { db: 'db' }, { lifetime: 'scoped' }))
      .register('report', service('report', { slow: 'slow' }, { lifetime: 'scoped' }))
      .start();
    const scope = app.createScope();
    const disposed = app.dispose();
    expect([scope.call('db'), (await scope.resolveAsync('query'))()]).to.eql(['db', 'query']);
    refuses(() => scope.call('report'), 'DISPOSED', 'report → slow');
    refuses(() => app.createScope(), 'DISPOSED');
    closing.open();
    await disposed;
    refuses(() => scope.call('db'), 'DISPOSED');
  });

  it('does not let a waiting scope build a singleton on a need that has been closed meanwhile', async () => {
    const Url = valueToken('url', { default: 'real' });
    // Each number of ticks puts the closing of the tunnel at another point of the scope's wait.
    for (let ticks = 0; ticks < 20; ticks++) {
      closed = [];
      const opening = gate();
      const later = async () => {
        for (let i = 0; i < ticks; i++) await null;
      };
      const connect = async ({ url }) => {
        expect(closed, `connecting to ${url}`).not.to.include('tunnel');
        await opening.promise;
        return () => url;
      };
      const app = createContainer().registerAll({
        tunnel: service('tunnel', {}, { dispose: () => (closed.push('tunnel'), turn()) }),
        db: factory({ tunnel: 'tunnel', url: Url }, connect, { dispose: later }),
        session: service('session', { db: 'db' }, { lifetime: 'scoped' }),
      });
      const override = app.override(Url, 'test');
      const request = app.createScope().resolveAsync('session');
      const outcome = request.then(
        () => 'resolved',
        ({ code }) => code,
      );
      await turn();
      const ending = [override.restore(), app.dispose()];
      opening.open();
      await Promise.all(ending);
      expect(await outcome).to.be.oneOf(['resolved', 'DISPOSED']);
    }
  });

  it('of a scope closes the instances that the scope built', async () => {
    const scoped = { lifetime: 'scoped' };
    const app = createContainer()
      .register('pool', service('pool'))
      .register('tx', service('tx', { pool: 'pool' }, scoped))
      .register('repo', service('repo', { tx: 'tx' }, scoped));
    {
      await using scope = app.createScope();
      scope.resolve('repo');
    }
    expect(closed).to.eql(['repo', 'tx']);
  });

  it('closes dependents first, even those built before the collaborators that they call', async () => {
    const All = group('all');
    const app = createContainer()
      .register('late', service('late'))
      .register('user', service('user', { late: lazy(() => 'late'), all: All }));
    app.resolve('user');
    app.add(All, 'member', service('member'));
    await (await app.start()).dispose();
    expect(closed[0]).to.equal('user');
    expect(closed).to.have.length(3);
  });

  it('breaks a lazy cycle at its lazy need', async () => {
    const app = createContainer()
      .register('a', service('a', { b: 'b' }))
      .register('b', service('b', { a: lazy(() => 'a') }))
      .register('c', service('c', { b: 'b' }));
    app.resolve('a');
    app.resolve('c');
    await app.dispose();
    expect(closed).to.eql(['c', 'a', 'b']);
  });

  it('lets a disposer call its collaborators, and closes any that are built by that call', async () => {
    const Outbox = valueToken('outbox');
    const dispose = async ({ send }) => closed.push(`outbox used ${await turn().then(send)}`);
    const app = createContainer()
      .register('socket', service('socket'))
      .register('send', service('send', { socket: 'socket' }))
      .register(
        Outbox,
        factory({ send: lazy(() => 'send') }, (needs) => needs, { dispose }),
      );
    app.resolve(Outbox);
    app.resolve('socket');
    await app.dispose();
    expect(closed).to.eql(['outbox used send', 'send', 'socket']);
  });

  it('waits for a build in flight, closes its result, and starts no other build', async () => {
    const opening = gate();
    const Db = valueToken('db', { default: factory({}, () => opening.promise) });
    const app = createContainer().register('api', service('api', { db: Db }));
    const started = rejects(app.start(), 'DISPOSED');
    await turn();
    const disposed = app.dispose();
    opening.open(resource('db'));
    await Promise.all([started, disposed]);
    expect(closed).to.eql(['db']);
  });

  it("called inside a factory closes the factory's result, and then the factory's needs", async () => {
    let disposed;
    const app = createContainer()
      .register('db', service('db'))
      .register(
        'api',
        factory(
          { db: 'db' },
          () => ((disposed = app.dispose()), { call() {}, ...resource('api') }),
        ),
      );
    app.resolve('api');
    refuses(() => app.resolve('db'), 'DISPOSED');
    await disposed;
    expect(closed).to.eql(['api', 'db']);
  });

  it("called inside a transient's factory still closes the singleton that needed the transient", () => {
    const app = createContainer()
      .register(
        'part',
        factory({}, () => (app.dispose(), () => 1), { lifetime: 'transient' }),
      )
      .register('api', service('api', { part: 'part' }));
    app.resolve('api');
    expect(closed).to.eql(['api']);
  });

  it('of an original makes its copies unusable at any depth, and disposing a copy leaves a sibling alone', async () => {
    const Url = valueToken('url', { default: 'real' });
    const first = createContainer().with(Url, 1);
    const [second, sibling] = [first.with(Url, 2), first.with(Url, 3)];
    const last = second.with(Url, 4).with(Url, 5).with(Url, 6);
    expect(last.resolve(Url)).to.equal(6);
    await second.dispose();
    refuses(() => last.resolve(Url), 'DISPOSED');
    expect(sibling.resolve(Url)).to.equal(3);
  });

  it('runs every disposer, and then throws their errors', async () => {
    const app = createContainer()
      .register('fine', service('fine'))
      .register('rejects', service('', {}, { dispose: () => Promise.reject('later') }))
      .register('throws', service('', {}, { dispose: () => JSON.parse('{') }));
    const error = await rejectionOf((await app.start()).dispose());
    expect(error).to.be.instanceOf(AggregateError);
    expect(error.message).to.include('"throws", "rejects"');
    expect([error.errors[0].name, error.errors[1], closed]).to.eql([
      'SyntaxError',
      'later',
      ['fine'],
    ]);
  });

  it('closes the instances that a failed start had built', async () => {
    const app = createContainer()
      .register('db', service('db'))
      .register(
        'api',
        factory({ db: 'db' }, () => Promise.reject(new Error('port in use'))),
      );
    await rejects(app.start(), 'BUILD_FAILED', 'port in use');
    await app.dispose();
    expect(closed).to.eql(['db']);
  });

  it('makes any further use an error, except restoring a fake', async () => {
    const Notify = token('notify', { default: () => 1 });
    const app = createContainer();
    const override = app.override(Notify, () => 2);
    const held = app.resolve(Notify);
    await app.dispose();
    refuses(held, 'DISPOSED', '"notify"');
    for (const use of ['resolve', 'call', 'register', 'has', 'with', 'override', 'createScope']) {
      refuses(() => app[use](Notify, () => 3), 'DISPOSED');
    }
    await Promise.all([override.restore(), app.restoreAll()]);
  });

  it('has run the synchronous disposers by the time it returns, and a second call waits for the same outcome', async () => {
    const [closed, closing] = [[], gate()];
    const closes = (name, dispose = () => void closed.push(name)) =>
      factory({}, () => () => name, { dispose });
    const app = await createContainer()
      .registerAll({ slow: closes('slow', () => closing.promise), a: closes('a'), b: closes('b') })
      .start();
    const calls = [app.dispose(), app.dispose()].map(rejectionOf);
    expect(closed).to.eql(['b', 'a']);
    closing.fail('stuck');
    const [first, second] = await Promise.all(calls);
    expect(second).to.equal(first);
  });

  it('makes a scope, and a copy of the container, refuse to resolve while disposers are still running', async () => {
    const Url = valueToken('url', { default: 'real' });
    const closing = gate();
    const stuck = (lifetime) =>
      factory({}, () => () => 1, { lifetime, dispose: () => closing.promise });
    const app = createContainer().registerAll({ db: stuck('singleton'), tx: stuck('scoped') });
    const [scope, copy] = [app.createScope(), app.with(Url, 1)];
    for (const name of ['db', 'tx']) scope.resolve(name);
    const disposals = [scope.dispose(), app.dispose()];
    for (const place of [scope, copy]) refuses(() => place.resolve(Url), 'DISPOSED');
    closing.open();
    await Promise.all(disposals);
  });

  it('called inside the first async factory waits for that factory, and closes its result', async () => {
    let disposing;
    const app = createContainer().register(
      'first',
      factory({}, async () => {
        disposing = app.dispose();
        await turn();
        return { call() {}, ...resource('first') };
      }),
    );
    const refused = rejects(app.start(), 'DISPOSED');
    await null;
    while (!disposing) await null;
    await disposing;
    expect(closed).to.eql(['first']);
    await refused;
  });

  describe('beside the disposer of a restored fake', () => {
    const Fake = token('fake', { default: () => 'real' });
    function withFakeClosedBy(dispose) {
      const app = createContainer().register('db', service('db'));
      const { restore } = app.override(Fake, service('fake', { db: 'db' }, { dispose }));
      app.resolve(Fake);
      return { app, restore };
    }

    it('lets that disposer return first, if the disposer is what calls it', async () => {
      const { app, restore } = withFakeClosedBy(() => {
        app.dispose();
        closed.push('fake');
      });
      await restore();
      await app.dispose();
      expect(closed).to.eql(['fake', 'db']);
    });

    it('waits for that disposer, if it is still running', async () => {
      const { app, restore } = withFakeClosedBy(() => turn().then(() => closed.push('fake')));
      await Promise.all([restore(), app.dispose()]);
      expect(closed).to.eql(['fake', 'db']);
    });

    it('runs synchronous disposers at once, if that disposer has finished', async () => {
      const { app, restore } = withFakeClosedBy(() => closed.push('fake'));
      await restore();
      app.dispose();
      expect(closed).to.eql(['fake', 'db']);
    });
  });

  it('during start fails that start with the name of the first key that it did not build', async () => {
    const opening = gate();
    const app = createContainer()
      .register(
        'db',
        factory({}, () => opening.promise),
      )
      .register('api', service('api', { db: 'db' }));
    const refused = rejects(app.start(), 'DISPOSED', '"api" cannot be used');
    await turn();
    const disposing = app.dispose();
    opening.open(() => 'db');
    await Promise.all([refused, disposing]);
  });
});
