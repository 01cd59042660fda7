import {
  createContainer,
  factory,
  fromScope,
  injected,
  lazy,
  objectToken,
  optional,
  token,
  valueToken,
} from 'callwire';
import { current, within } from 'callwire/context';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate } from '../support/async.js';
import { refuses } from '../support/errors.js';

const scoped = (needs, build, options) => factory(needs, build, { lifetime: 'scoped', ...options });
const Id = valueToken('id', { default: fromScope() });
const Locale = valueToken('locale', { default: fromScope() });
const Session = valueToken('session', {
  default: scoped({ id: Id, locale: optional(Locale) }, (n) => ({ ...n })),
});

describe('a log line that reads current(optional(key))', () => {
  let app;
  beforeEach(() => (app = createContainer()));
  const look = (scope, key) => within(scope, app.resolve(current(optional(key))));
  const childOf = (id) => app.createScope().provide(Id, id).createScope();

  it('gets undefined, and builds nothing, until the scope has the values that the key needs', () => {
    const build = sinon.spy(() => ({}));
    const Early = valueToken('early', { default: scoped({}, build) });
    const Page = valueToken('page', {
      default: scoped({ early: Early, session: optional(Session) }, (n) => n),
    });
    const scope = app.createScope();
    expect([look(scope, Session), look(scope, Page), build.callCount]).to.eql([
      undefined,
      undefined,
      0,
    ]);
    expect(look(scope.provide(Id, 1), Page).session).to.eql({ id: 1, locale: undefined });
  });

  it('gets undefined while the key is being built, or has not been awaited', async () => {
    const [seen, opening] = [[], gate()];
    const read = (key) => seen.push(app.resolve(current(optional(key)))());
    const Sync = valueToken('sync', { default: scoped({}, () => (read(Sync), 'built')) });
    const Slow = valueToken('slow', { default: scoped({}, async () => opening.promise) });
    const scope = app.createScope();
    within(scope, () => scope.resolve(Sync));
    within(scope, () => read(Slow));
    refuses(() => within(scope, app.resolve(current(Slow))), 'NOT_READY');
    opening.open('ready');
    await scope.resolveAsync(Slow);
    expect([...seen, look(scope, Slow)]).to.eql([undefined, undefined, 'ready']);
  });

  it('still gets the error from a build that fails, or from a singleton that is not ready', () => {
    const Broken = valueToken('broken', { default: scoped({}, () => JSON.parse('{')) });
    const Unready = valueToken('unready', { default: factory({}, async () => 1) });
    refuses(() => look(app.createScope(), Broken), 'BUILD_FAILED');
    refuses(() => look(app.createScope(), Unready), 'NOT_READY');
  });

  it('leaves a child scope free to provide its own value, once', () => {
    const child = childOf('outer');
    expect([look(child, Id), look(child.provide(Id, 'own'), Id), child.resolve(Id)]).to.eql([
      'outer',
      'own',
      'own',
    ]);
    refuses(() => child.provide(Id, 'again'), 'DUPLICATE');
  });

  it('gets a function or a stand-in that follows a value provided later', () => {
    const [Reply, User] = [token, objectToken].map((declare, i) =>
      declare(`key ${i}`, { default: fromScope() }),
    );
    const child = app
      .createScope()
      .provide(Reply, () => 'outer')
      .provide(User, { name: 'outer' })
      .createScope();
    const [reply, user] = [look(child, Reply), look(child, User)];
    expect([reply(), user.name]).to.eql(['outer', 'outer']);
    child.provide(Reply, () => 'own').provide(User, { name: 'own' });
    expect([reply(), user.name]).to.eql(['own', 'own']);
  });

  it('causes an instance built from the old value to be rebuilt, and both instances to be closed', async () => {
    const closed = [];
    const Clock = valueToken('clock', { default: scoped({}, () => ({})) });
    const Tag = valueToken('tag', {
      default: scoped({ id: Id, clock: Clock }, (n) => n, { dispose: ({ id }) => closed.push(id) }),
    });
    const child = childOf('outer');
    const [{ clock }] = [look(child, Tag), look(child, Session)];
    child.provide(Id, 'own').provide(Locale, 'fr');
    expect([child.resolve(Tag).clock === clock, child.resolve(Session)]).to.eql([
      true,
      { id: 'own', locale: 'fr' },
    ]);
    await child.dispose();
    expect(closed).to.have.members(['outer', 'own']);
  });

  it('does not let a scope provide a value that a real use has relied on, before or after the log line', () => {
    const whoami = injected({ session: Session }, ({ session }) => session);
    for (const use of [
      (scope) => scope.resolve(Session),
      (scope) => within(scope, whoami),
      (scope) => scope.resolve(optional(Id)),
    ]) {
      const [before, after] = [childOf('outer'), childOf('outer')];
      use(before);
      for (const scope of [before, after]) look(scope, Session);
      use(after);
      for (const scope of [before, after])
        refuses(() => scope.provide(Id, 'own'), 'ALREADY_RESOLVED');
    }
  });

  it('gets an instance whose lazy need lacks a value, since that need is not built yet', () => {
    const Who = token('who', { default: injected({ id: Id }, ({ id }) => id) });
    const Audit = valueToken('audit', { default: scoped({ who: lazy(() => Who) }, () => 'built') });
    expect(look(app.createScope(), Audit)).to.equal('built');
  });

  it('gets a function that follows a value provided later, however often the wiring has changed', () => {
    const Reply = token('reply', { default: fromScope() });
    for (let changes = 0; changes < 3; changes++) {
      const child = app
        .createScope()
        .provide(Reply, () => 'outer')
        .createScope();
      const reply = look(child, Reply);
      child.provide(Reply, () => 'own');
      expect(reply()).to.equal('own');
      app.override(Locale, 'fake');
    }
  });

  it('does not let a scope be given a value twice, after current has found that value missing', () => {
    const scope = app.createScope();
    refuses(() => within(scope, app.resolve(current(Id))), 'MISSING_BINDING');
    scope.provide(Id, 1);
    refuses(() => scope.provide(Id, 2), 'DUPLICATE');
  });
});

describe("a singleton's transient that is built late", () => {
  const Greeter = token('greeter', {
    default: factory(
      { id: current(optional(Id)) },
      ({ id }) =>
        (
          (seen) => () =>
            seen
        )(id()),
      { lifetime: 'transient' },
    ),
  });
  const holding = (lifetime) =>
    valueToken(lifetime, {
      default: factory({ greet: lazy(() => Greeter) }, (n) => n, { lifetime }),
    });

  it('is built outside the request that first uses it, unlike the transient of a scoped consumer', () => {
    const scope = createContainer().createScope().provide(Id, 'first');
    const holders = ['singleton', 'scoped'].map((lifetime) => scope.resolve(holding(lifetime)));
    expect(holders.map(({ greet }) => within(scope, greet))).to.eql([undefined, 'first']);
  });
});
