import {
  complete,
  createContainer,
  factory,
  group,
  objectToken,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { partial } from 'callwire/testing';
import { expect } from 'chai';
import { Container as Inversify } from 'inversify';
import { refuses } from '../support/errors.js';

const Db = valueToken('db');
const Port = valueToken('port', { default: 80 });
const All = group('all');
const log = [];

const feature = () =>
  createContainer()
    .register(
      Db,
      factory({}, () => ({})),
    )
    .register(Port)
    .register('greet', () => 'hi')
    .wrap('greet', (next) => `${next()}!`)
    .add(All, 'first', () => 1)
    .onStart({}, () => void log.push('started'));

describe('include', () => {
  beforeEach(() => (log.length = 0));

  it('takes registrations, members, middleware and hooks, and shares no instance', async () => {
    const part = feature();
    const [db, before] = [part.resolve(Db), part.graph()];
    const app = createContainer().add(All, 'own', () => 0);
    const held = app.resolve(All);
    expect(await app.include(part).start()).to.equal(app);
    expect([app.names(), app.call('greet'), held(), log]).to.eql([
      ['all', 'db', 'port', 'greet'],
      'hi!',
      { own: 0, first: 1 },
      ['started'],
    ]);
    expect(app.resolve(Db)).not.to.equal(db);
    app.add(All, 'later', () => 2).wrap('greet', () => 'changed');
    expect(part.graph()).to.eql(before);
  });

  it('includes a feature once, by any route, and picks up anything added to the feature since', async () => {
    const shared = feature();
    const [left, right] = [createContainer().include(shared), shared.fresh()];
    const app = createContainer().include(left).include(right).include(shared);
    await app
      .include(app)
      .include(shared.add(All, 'second', () => 2))
      .start();
    expect([app.call('greet'), app.call(All), log]).to.eql([
      'hi!',
      { first: 1, second: 2 },
      ['started'],
    ]);
  });

  it("takes a copy's fakes but not overrides, and the app's own fakes still win", () => {
    const part = feature();
    part.override('greet', () => 'overridden');
    const app = createContainer();
    const override = app.override(Db, 'ours');
    app.include(part.with(Db, 'theirs'));
    expect([app.call('greet'), app.resolve(Db)]).to.eql(['hi!', 'ours']);
    override.restore();
    expect(app.resolve(Db)).to.equal('theirs');
  });

  it('into a copy leaves the original alone', () => {
    const app = createContainer().register(
      'url',
      factory(
        { port: Port },
        ({ port }) =>
          () =>
            port,
      ),
    );
    const copy = app.with(Db, 1).include(createContainer().register(Port, 81));
    expect([copy.call('url'), app.call('url')]).to.eql([81, 80]);
  });

  const Plugins = valueGroup('plugins');
  const clashes = [
    ['DUPLICATE', '"db" is already registered', (app) => app.register(Db, 1)],
    ['DUPLICATE', '"port" is already registered', (app) => app.register(Port)],
    ['DUPLICATE', '"greet"', (app) => app.register('greet', () => 1)],
    ['DUPLICATE', 'already a member', (app) => app.add(All, 'first', () => 1)],
    ['ALREADY_RESOLVED', '"late" comes too late', (app) => app.resolve(Late)],
    ['ALREADY_RESOLVED', 'Add before', (app) => app.resolve(Plugins)],
  ];
  const Late = token('late', { default: () => 1 });
  for (const [code, advice, prepare] of clashes) {
    it(`takes nothing if there is a clash: ${advice}`, async () => {
      const app = createContainer();
      prepare(app);
      const before = app.graph();
      refuses(
        () =>
          app.include(
            feature()
              .register(Late, () => 2)
              .add(Plugins, 'a', 1),
          ),
        code,
        advice,
      );
      expect([(await app.start()).graph(), log]).to.eql([before, []]);
    });
  }

  it("publishes to the app's inversify container, and requires the feature's inversify container", () => {
    const inversify = new Inversify();
    refuses(
      () => createContainer().include(createContainer({ inversify })),
      'INVALID_ARGUMENTS',
      'inversify',
    );
    refuses(() => createContainer().include(feature), 'INVALID_ARGUMENTS', 'a container');
    const part = feature();
    createContainer({ inversify })
      .include(createContainer({ inversify }))
      .include(part)
      .include(part);
    expect(inversify.get(Port.id)).to.equal(80);
  });
});

describe('complete', () => {
  it('validates, and returns the container', () => {
    const app = feature();
    expect(complete(app)).to.equal(app);
    refuses(
      () => complete(app.register('broken', token('missing'))),
      'INVALID_WIRING',
      '"missing"',
    );
    refuses(() => complete(app.createScope()), 'INVALID_ARGUMENTS', 'a container');
  });
});

describe('two copies of one feature', () => {
  const Url = valueToken('url');
  const Users = objectToken('users');
  const store = createContainer().register(Url, 'real').register(Users, { a: 'real', b: 'real' });

  it('are a DUPLICATE if they have different fakes of the same key, and the app is left unchanged', () => {
    const app = createContainer().include(store.with(Url, 'a'));
    refuses(() => app.include(store.with(Url, 'b')), 'DUPLICATE', '"url" has a different fake');
    refuses(() => store.with(Url, 'a').include(store.with(Url, 'b')), 'DUPLICATE');
    expect(app.resolve(Url)).to.equal('a');
  });

  it('may have the same fake, or one copy may be derived from the other', () => {
    const both = (...features) =>
      features.reduce((app, feature) => app.include(feature), createContainer());
    const first = store.with(Url, 'a');
    const second = first.with(Url, 'b');
    const apps = [
      both(first, store.with(Url, 'a')),
      both(first, second),
      both(second, first, store),
    ];
    expect(apps.map((app) => app.resolve(Url))).to.eql(['a', 'b', 'b']);
    const partials = both(
      store.with(Users, partial({ a: 'fake' })),
      store.with(Users, partial({ b: 'fake' })),
    );
    expect({ ...partials.resolve(Users) }).to.eql({ a: 'fake', b: 'fake' });
  });
});
