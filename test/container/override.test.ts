import {
  createContainer,
  factory,
  fromScope,
  injected,
  lazy,
  optional,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import { gate, turn } from '../support/async.js';
import { refuses, rejectionOf } from '../support/errors.js';
import { Clock, Db, Find, Notify, Shop, Url, wire } from '../support/shop.js';

describe('override', () => {
  it('of a callable reaches existing instances and held functions, and rebuilds nothing', () => {
    const { app, closed } = wire();
    const [shop, held] = [app.resolve(Shop), app.resolve(Notify)];
    const override = app.override(Notify, () => 'fake');
    expect([shop.notify(), held()]).to.eql(['fake', 'fake']);
    expect(app.resolve(Shop)).to.equal(shop);
    expect(app.resolve(Notify)).to.equal(held);
    override.restore();
    expect([shop.notify(), held(), closed]).to.eql(['real', 'real', []]);
    expect(app.resolve(Shop)).to.equal(shop);
  });

  it('of a value rebuilds its dependents, even those that a held function uses', () => {
    const { app, closed } = wire();
    const [shop, db] = [app.resolve(Shop), app.resolve(Db)];
    const override = app.override(Url, 'fake');
    const fakeDb = shop.find();
    expect(fakeDb).to.eql({ url: 'fake' }).and.equal(app.resolve(Db));
    override.restore();
    expect(shop.find()).to.equal(db).and.equal(app.resolve(Db));
    expect(closed).to.have.members([fakeDb]);
  });

  it('drops instances first built while it was in force, because they may have called the fake', () => {
    const { app } = wire();
    const Banner = valueToken('banner', { default: factory({ n: Notify }, ({ n }) => n()) });
    const override = app.override(Notify, () => 'fake');
    const [banner, clock] = [app.resolve(Banner), app.resolve(Clock)];
    override.restore();
    expect([banner, app.resolve(Banner)]).to.eql(['fake', 'real']);
    expect(app.resolve(Clock)).to.equal(clock);
  });

  it('drops instances built from a fake that a later override hides', () => {
    const { app, closed } = wire();
    const Seen = valueToken('seen', { default: factory({ find: Find }, ({ find }) => [find()]) });
    const Outer = valueToken('outer', { default: factory({ seen: Seen }, ({ seen }) => [seen]) });
    const url = app.override(Url, 'fake');
    app.resolve(Seen);
    app.override(Find, () => 'other');
    expect(app.resolve(Outer)).to.eql([[{ url: 'fake' }]]);
    url.restore();
    expect([app.resolve(Outer), closed]).to.eql([[['other']], [{ url: 'fake' }]]);
  });

  it('nests, and can be restored in any order and twice', () => {
    const { app } = wire();
    const notify = app.resolve(Notify);
    const [a, b, c] = ['a', 'b', 'c'].map((name) => app.override('notify', () => name));
    const seen = [b, c, c, b, a].map(({ restore }) => (restore(), notify()));
    expect(seen).to.eql(['c', 'a', 'a', 'a', 'real']);
  });

  it('works with using and await using', async () => {
    const { app, closed } = wire();
    {
      using _ = app.override(Notify, () => 'fake');
      await using _url = app.override(Url, 'fake');
      expect([app.call(Notify), app.resolve(Db).url]).to.eql(['fake', 'fake']);
    }
    expect([app.call(Notify), closed]).to.eql(['real', [{ url: 'fake' }]]);
  });

  it('is undone by restoreAll, which closes dependents first', async () => {
    const { app, closed } = wire();
    await app.restoreAll();
    app.override(Url, 'fake');
    app.override(Notify, () => 'fake');
    const [shop, db] = [app.resolve(Shop), app.resolve(Db)];
    await app.restoreAll();
    expect(closed).to.have.ordered.members([shop, db]);
    expect([shop.notify(), shop.find().url]).to.eql(['real', 'real']);
  });

  it('ends as soon as it is restored, while the promise of restore waits for disposers and reports their failures', async () => {
    const { app } = wire();
    const closing = gate();
    const override = app.override(
      Db,
      factory({}, () => 'fake', { dispose: () => closing.promise }),
    );
    app.resolve(Db);
    const restored = rejectionOf(override.restore());
    expect(app.resolve(Db)).to.eql({ url: 'real' });
    closing.fail('stuck');
    expect((await restored).errors).to.eql(['stuck']);
  });

  it('can provide a key that nothing else provides, until it is restored', () => {
    const Extra = token('extra');
    const app = createContainer();
    const look = app.resolve(injected({ extra: optional(Extra) }, ({ extra }) => extra?.()));
    const override = app.override(Extra, () => 'fake');
    const held = app.resolve(Extra);
    expect(look()).to.equal('fake');
    override.restore();
    expect(look()).to.equal(undefined);
    refuses(held, 'MISSING_BINDING');
    expect(app.names()).to.eql([]);
  });

  it('reaches a held transient callable, which keeps its state', () => {
    const counter =
      (count = 0) =>
      () =>
        ++count;
    const Count = token('count', {
      default: factory({}, () => counter(), { lifetime: 'transient' }),
    });
    const app = createContainer();
    const [a, b] = [app.resolve(Count), app.resolve(Count)];
    expect([a(), a(), b()]).to.eql([1, 2, 1]);
    const override = app.override(Count, () => 'fake');
    expect(a()).to.equal('fake');
    override.restore();
    expect([a(), b()]).to.eql([3, 2]);
  });

  it('closes a build that is in flight when it is restored, and the waiting caller gets the real instance', async () => {
    const { app, closed } = wire();
    const opening = gate();
    const dispose = (db) => closed.push(db);
    const override = app.override(
      Db,
      factory({}, () => opening.promise, { dispose }),
    );
    const waiting = app.resolveAsync(Db);
    await turn();
    const restored = override.restore();
    opening.open('fake');
    await restored;
    expect([await waiting, closed]).to.eql([{ url: 'real' }, ['fake']]);
  });

  it('with an async fake makes a held function throw NOT_READY without starting the factory, and with a scoped fake NO_SCOPE', () => {
    const Id = valueToken('id', { default: fromScope() });
    const [app, Run, build] = [createContainer(), token('run', { default: () => 1 }), sinon.stub()];
    const held = app.resolve(Run);
    app.override(
      Run,
      factory({}, async () => build()),
    );
    refuses(held, 'NOT_READY');
    app.override(
      Run,
      injected({ id: Id }, () => 1),
    );
    expect([refuses(held, 'NO_SCOPE').path, build.callCount]).to.eql([
      ['run', 'injected', 'id'],
      0,
    ]);
  });

  it('rebuilds a held transient for a fake of a value below it, and replaces it with a transient fake', () => {
    const transient = (needs, build) => factory(needs, build, { lifetime: 'transient' });
    const app = createContainer()
      .register(Url, 'real')
      .register(
        Find,
        transient(
          { url: Url },
          ({ url }) =>
            () =>
              url,
        ),
      );
    const held = app.resolve(Find);
    const results = [held()];
    app.override(Url, 'fake url');
    results.push(held());
    app.override(
      Find,
      transient({}, () => () => 'fake find'),
    );
    expect([...results, held()]).to.eql(['real', 'fake url', 'fake find']);
  });

  it('runs a factory again after a fake that it may have called is restored, even if it returns its need', () => {
    const { app } = wire();
    const build = sinon.spy(({ db }) => db);
    const Checked = valueToken('checked', { default: factory({ db: Db, notify: Notify }, build) });
    const override = app.override(Notify, () => 'fake');
    app.resolve(Checked);
    override.restore();
    app.resolve(Checked);
    expect(build.callCount).to.equal(2);
  });

  it('drops an instance that reached the fake only through a chain of lazy needs', () => {
    const calling = (key) => factory({ next: lazy(() => key) }, ({ next }) => next.bind());
    const app = createContainer()
      .register(Notify, () => 'real')
      .registerAll({ a: calling('b'), b: calling('c'), c: calling(Notify) })
      .register(
        Shop,
        factory({ a: 'a' }, ({ a }) => a()),
      );
    const override = app.override(Notify, () => 'fake');
    expect(app.resolve(Shop)).to.equal('fake');
    override.restore();
    expect(app.resolve(Shop)).to.equal('real');
  });

  it('drops scoped instances built from a fake that a later override hides', () => {
    const { app } = wire();
    const scoped = (name, needs, build) =>
      valueToken(name, { default: factory(needs, build, { lifetime: 'scoped' }) });
    const Seen = scoped('seen', { find: Find }, ({ find }) => [find()]);
    const Outer = scoped('outer', { seen: Seen }, ({ seen }) => [seen]);
    const scope = app.createScope();
    const url = app.override(Url, 'fake');
    scope.resolve(Seen);
    app.override(Find, () => 'other');
    expect(scope.resolve(Outer)).to.eql([[{ url: 'fake' }]]);
    url.restore();
    expect(scope.resolve(Outer)).to.eql([['other']]);
  });
});
