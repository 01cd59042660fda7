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
import { gate, turn } from '../support/async.js';
import { refuses } from '../support/errors.js';

const scoped = (needs, build, options) => factory(needs, build, { lifetime: 'scoped', ...options });
const Id = valueToken('id', { default: fromScope() });
const Locale = valueToken('locale', { default: fromScope() });
const Session = valueToken('session', {
  default: scoped({ id: Id, locale: optional(Locale) }, (n) => ({ ...n })),
});

describe('current', () => {
  const Logger = valueToken('logger');
  const wire = (need) =>
    createContainer().register(
      Logger,
      factory({ need }, ({ need }) => need),
    );

  it("lets a singleton read the current request's value", async () => {
    const app = await wire(current(Id)).start();
    const id = app.resolve(Logger);
    const ids = [1, 2, 3].map((n) =>
      within(app.createScope().provide(Id, n), () => turn().then(id)),
    );
    expect(await Promise.all(ids)).to.eql([1, 2, 3]);
    refuses(id, 'NO_SCOPE', 'within()');
    refuses(() => within(app.createScope(), id), 'MISSING_BINDING', 'scope.provide');
    expect(app.graph().edges).to.deep.include({
      from: 'n0',
      to: 'n1',
      label: 'need',
      optional: false,
      lazy: true,
      current: true,
    });
  });

  it('of an optional key is undefined with no scope, before the value is provided, and after the scope ends', async () => {
    const app = wire(current(optional(Id)));
    const [id, scope] = [app.resolve(Logger), app.createScope()];
    expect([id(), within(app, id), within(scope, id)]).to.eql([undefined, undefined, undefined]);
    expect(within(scope.provide(Id, 7), id)).to.equal(7);
    await scope.dispose();
    expect([within(scope, id), app.resolve(current(optional('absent')))()]).to.eql([
      undefined,
      undefined,
    ]);
  });

  it('builds a scoped instance only when it is called, and works while the scope closes', async () => {
    const seen = [];
    const Tx = valueToken('tx', {
      default: factory({ id: current(Id) }, ({ id }) => (seen.push('begin'), id), {
        lifetime: 'scoped',
        dispose: (id) => seen.push(id()),
      }),
    });
    const scope = wire(current(Tx)).createScope().provide(Id, 7);
    const tx = await scope.resolveAsync(Logger);
    expect(seen).to.eql([]);
    expect(within(scope, tx)).to.equal(scope.resolve(Tx));
    await within(scope, () => scope.dispose());
    expect(seen).to.eql(['begin', 7]);
  });

  it('of a singleton falls back to its own container outside within, and sees fakes', () => {
    const Port = valueToken('port', { default: 80 });
    const app = wire(current(Port));
    const port = app.resolve(Logger);
    expect([port(), app.with(Port, 1).resolve(Logger)(), within(app.with(Port, 2), port)]).to.eql([
      80, 1, 2,
    ]);
    app.override(Port, 3);
    expect([port(), app.resolve(Logger) === port]).to.eql([3, true]);
  });

  it('is still checked by validate, and needs a key', () => {
    refuses(
      () => wire(current(valueToken('missing'))).validate(),
      'INVALID_WIRING',
      'logger → missing',
    );
    refuses(() => current(undefined), 'INVALID_DEFINITION', 'current() must be a key');
  });

  it('builds an optional scoped key, and throws DISPOSED with an empty path in a disposed scope, as createScope does', async () => {
    const Thing = valueToken('thing');
    const app = createContainer().register(
      Thing,
      factory({}, () => 'built', { lifetime: 'scoped' }),
    );
    const scope = app.createScope();
    expect(within(scope, app.resolve(current(optional(Thing))))).to.equal('built');
    await scope.dispose();
    for (const use of [
      () => within(scope, app.resolve(current(Thing))),
      () => scope.createScope(),
    ]) {
      expect(refuses(use, 'DISPOSED').path).to.eql([]);
    }
  });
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
