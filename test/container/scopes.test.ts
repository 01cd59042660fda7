import {
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  optional,
  Service,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { turn } from '../support/async.js';
import { refuses, rejects } from '../support/errors.js';

describe('a scope', () => {
  const User = valueToken('user', { default: fromScope() });
  const Pool = valueToken('pool', { default: factory({}, () => ({})) });
  const Session = valueToken('session', {
    default: factory({ user: User, pool: Pool }, (needs) => ({ ...needs }), { lifetime: 'scoped' }),
  });
  const whoami = injected({ session: Session }, function whoami({ session }) {
    return session.user;
  });

  it('has its own scoped instances over shared singletons', () => {
    const app = createContainer();
    const [ann, bo] = ['Ann', 'Bo'].map((name) => app.createScope().provide(User, name));
    expect(ann.resolve(Session)).to.equal(ann.resolve(Session)).but.not.equal(bo.resolve(Session));
    expect(ann.resolve(Session).pool).to.equal(app.resolve(Pool));
    expect(ann.resolve(whoami)).to.equal(ann.resolve(whoami));
    expect([ann.call(whoami), bo.call(whoami)]).to.eql(['Ann', 'Bo']);
  });

  it("never sees another scope's values, however their calls interleave", async () => {
    const Tx = valueToken('tx', {
      default: factory({ user: User }, ({ user }) => turn().then(() => user), {
        lifetime: 'scoped',
      }),
    });
    const app = createContainer();
    const users = [0, 1, 2, undefined];
    const scopes = users.map((user) => app.createScope().provide(User, user));
    refuses(() => scopes[0].resolve(Tx), 'NOT_READY', 'scope.resolveAsync(key)');
    expect(await Promise.all(scopes.map((scope) => scope.resolveAsync(Tx)))).to.eql(users);
  });

  it('is required by a Service, an alias, a group or a transient that has a scoped need', () => {
    class Page extends Service({ whoami }) {}
    const All = group('all');
    const Fresh = valueToken('fresh', {
      default: factory({ user: User }, ({ user }) => [user], { lifetime: 'transient' }),
    });
    const app = createContainer().register('alias', whoami).add(All, 'me', whoami);
    const scope = app.createScope().provide(User, 'Ann');
    expect(scope.create(Page).whoami()).to.equal('Ann');
    expect([scope.call('alias'), scope.call(All)]).to.eql(['Ann', { me: 'Ann' }]);
    expect(scope.resolve(Fresh)).to.eql(['Ann']).but.not.equal(scope.resolve(Fresh));
    for (const key of [Page, All, Fresh]) refuses(() => app.resolve(key), 'NO_SCOPE');
    refuses(() => app.call('alias'), 'NO_SCOPE', 'alias → whoami → session', 'createScope()');
  });

  it('that is missing is reported before anything is built', async () => {
    const Costly = valueToken('costly', { default: factory({}, () => expect.fail('Built')) });
    const key = injected({ costly: Costly, user: User }, () => 1);
    await rejects(createContainer().resolveAsync(key), 'NO_SCOPE');
  });

  const ways = {
    directly: User,
    'through a function': whoami,
    'through an alias': token('alias', { default: whoami }),
    'through a transient': valueToken('transient', {
      default: factory({ user: User }, () => 1, { lifetime: 'transient' }),
    }),
    optionally: optional(User),
    lazily: lazy(() => whoami),
  };
  for (const [way, need] of Object.entries(ways)) {
    it(`cannot be captured by a singleton ${way}`, () => {
      const Cache = valueToken('cache');
      const app = createContainer().register(
        Cache,
        factory({ need }, () => 1),
      );
      const scope = app.createScope().provide(User, 'Ann');
      const { path } = refuses(() => scope.resolve(Cache), 'CAPTIVE', "lifetime: 'scoped'");
      expect(path[0]).to.equal('cache');
      expect(path.at(-1)).to.be.oneOf(['user', 'session']);
      expect(refuses(() => app.validate(), 'INVALID_WIRING').problems[0].path).to.eql(path);
    });
  }

  it('holds any number of values and instances', () => {
    const keys = Array.from({ length: 40 }, (_, i) =>
      valueToken(`v${i}`, { default: fromScope() }),
    );
    const scope = createContainer().createScope();
    keys.forEach((key, i) => scope.provide(key, i));
    const session = scope.provide(User, 'Ann').resolve(Session);
    expect(keys.map((key) => scope.resolve(key))).to.eql([...keys.keys()]);
    expect(scope.resolve(Session)).to.equal(session);
  });

  it('provides callables too, and by name', () => {
    const app = createContainer().register('reply', fromScope());
    app.wrap('reply', (next) => `${next()}!`);
    expect(
      app
        .createScope()
        .provide('reply', { call: () => 'hi' })
        .call('reply'),
    ).to.equal('hi!');
  });

  it('refuses a value that is missing, provided twice, provided too late, or not declared with fromScope', () => {
    const app = createContainer();
    const scope = app.createScope();
    refuses(() => scope.call(whoami), 'MISSING_BINDING', 'scope.provide(', 'session → user');
    refuses(() => scope.provide(Pool, 1), 'INVALID_ARGUMENTS', 'fromScope()');
    refuses(() => scope.provide(valueToken('user'), 1), 'DUPLICATE', 'two different tokens');
    refuses(() => scope.provide(User, 1).provide(User, 2), 'DUPLICATE', 'already provided');
    const other = app.createScope();
    expect(other.resolve(optional(User))).to.equal(undefined);
    refuses(() => other.provide(User, 1), 'ALREADY_RESOLVED');
  });

  it('makes it too late to register a token whose default it has supplied', () => {
    const app = createContainer();
    app.createScope().provide(User, 'Ann').resolve(User);
    refuses(() => app.register(User, 'Bo'), 'ALREADY_RESOLVED');
  });

  it('follows overrides while it lives', () => {
    const app = createContainer();
    const scope = app.createScope().provide(User, 'Ann');
    const [held, session] = [scope.resolve(whoami), scope.resolve(Session)];
    const override = app.override(User, 'fake');
    expect([held(), app.createScope().provide(User, 'Bo').call(whoami)]).to.eql(['fake', 'fake']);
    override.restore();
    expect(held()).to.equal('Ann');
    expect(scope.resolve(Session)).to.equal(session);
  });

  it('is not needed once the scoped key is faked', () => {
    expect(createContainer().with(Session, { user: 'fake' }).call(whoami)).to.equal('fake');
  });

  it('has child scopes, which inherit its values, may shadow them, and have their own instances', async () => {
    const parent = createContainer().createScope();
    const [child, covering] = [parent.createScope(), parent.createScope().provide(User, 'Bo')];
    refuses(() => child.call(whoami), 'MISSING_BINDING');
    parent.provide(User, 'Ann');
    const scopes = [parent, child, covering, covering.createScope()];
    expect(scopes.map((scope) => scope.call(whoami))).to.eql(['Ann', 'Ann', 'Bo', 'Bo']);
    expect(new Set(scopes.map((scope) => scope.resolve(Session))).size).to.equal(4);
    refuses(() => child.provide(User, 'late'), 'ALREADY_RESOLVED');

    await covering.dispose();
    await parent.dispose();
    expect(child.call(whoami)).to.equal('Ann');
    refuses(() => parent.createScope(), 'DISPOSED');
  });

  it('cannot be used after it or its container is disposed', async () => {
    const app = createContainer();
    const [scope, other] = [0, 1].map((user) => app.createScope().provide(User, user));
    const [held, otherHeld] = [scope.resolve(whoami), other.resolve(whoami)];
    await scope.dispose();
    refuses(held, 'DISPOSED', 'The scope is disposed');
    refuses(() => scope.resolve(Pool), 'DISPOSED');
    refuses(() => scope.provide(User, 1), 'DISPOSED');
    expect(otherHeld()).to.equal(1);
    await app.dispose();
    refuses(otherHeld, 'DISPOSED', 'The container is disposed');
  });

  it('builds a transient only once for resolveAsync', async () => {
    const Thing = valueToken('thing');
    const build = sinon.stub().returns(1);
    await createContainer()
      .register(Thing, factory({}, build, { lifetime: 'transient' }))
      .createScope()
      .resolveAsync(Thing);
    expect(build.callCount).to.equal(1);
  });

  it('keeps a missing optional value undefined, in its children too, and passes a provided value down to any depth', () => {
    const Id = valueToken('id', { default: fromScope() });
    const app = createContainer();
    const [bare, given] = [app.createScope(), app.createScope().provide(Id, 1)];
    const deep = given.createScope().createScope();
    expect([
      bare.resolve(optional(Id)),
      bare.resolve(optional(Id)),
      bare.createScope().resolve(optional(Id)),
    ]).to.eql([undefined, undefined, undefined]);
    expect([deep.resolve(Id), deep.resolve(Id)]).to.eql([1, 1]);
  });
});
