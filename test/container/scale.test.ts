import { createContainer, factory, fromScope, injected, lazy, token, valueToken } from 'callwire';
import { expect } from 'chai';
import { refuses, rejects } from '../support/errors.js';

/** `length` keys, each needing the one before. */
function chain(length, link) {
  const app = createContainer();
  const keys = [token('key 0')];
  app.register(keys[0], () => 1);
  for (let i = 1; i < length; i++) {
    keys.push(token(`key ${i}`));
    app.register(keys[i], link(keys[i - 1]));
  }
  return { app, bottom: keys[0], top: keys.at(-1) };
}

const plusOne =
  ({ below }) =>
  () =>
    below() + 1;
const links = {
  singletons: (below) => factory({ below }, plusOne),
  transients: (below) => factory({ below }, plusOne, { lifetime: 'transient' }),
  'scoped factories': (below) => factory({ below }, plusOne, { lifetime: 'scoped' }),
  'injected functions': (below) => injected({ below }, (needs) => needs.below() + 1),
};

describe('a long chain', () => {
  for (const [name, link] of Object.entries(links)) {
    it(`of 400 ${name} resolves, copies and closes`, async () => {
      const { app, bottom, top } = chain(400, link);
      expect(app.createScope().call(top)).to.equal(400);
      expect(
        app
          .fresh()
          .with(bottom, () => 0)
          .createScope()
          .call(top),
      ).to.equal(399);
      expect((await app.fresh().start()).createScope().call(top)).to.equal(400);
      await app.dispose();
    });

    it(`of 401 ${name} is too deep`, () => {
      const { app, top } = chain(401, link);
      refuses(() => app.resolve(top), 'TOO_DEEP');
    });
  }

  it('of 400 singletons resolves with middleware around each singleton', () => {
    const { app, top } = chain(400, links.singletons);
    for (const name of app.names()) app.wrap(name, (next) => next());
    expect(app.call(top)).to.equal(400);
  });

  it('of 400 resolves when singletons alternate with other kinds, or are decorated', () => {
    for (const other of [links.transients, links['injected functions']]) {
      let count = 0;
      const { app, top } = chain(400, (below) => (count++ % 2 ? other : links.singletons)(below));
      for (const name of app.names()) app.wrap(name, (next) => next());
      expect(app.call(top)).to.equal(400);
    }
    const app = createContainer();
    let top = valueToken('0', { default: 1 });
    for (let i = 1; i < 400; i++) {
      const below = top;
      app
        .register(
          (top = valueToken(String(i))),
          factory({ below }, (n) => n.below + 1),
        )
        .wrap(top, (n) => n);
    }
    expect(app.resolve(top)).to.equal(400);
  });

  it('of 20,000 gives one short TOO_DEEP error, from every method', async () => {
    const { app, bottom, top } = chain(20_000, links.singletons);
    const error = refuses(() => app.resolve(top), 'TOO_DEEP', 'more than 400');
    expect(error.path).to.have.length(20_000);
    expect(error.message.length).to.be.below(400);
    refuses(() => app.with(bottom, () => 0).resolve(top), 'TOO_DEEP');
    await rejects(app.resolveAsync(top), 'TOO_DEEP');
    const { problems } = refuses(() => app.validate(), 'INVALID_WIRING');
    expect(problems.map(({ code }) => code)).to.eql(['TOO_DEEP']);
    expect(app.graph().nodes).to.have.length(20_000);
  });

  it('of 20,000 lazy needs does not count as too deep', async () => {
    const link = (below) => factory({ below: lazy(() => below) }, () => () => 'top');
    const { app, bottom, top } = chain(20_000, link);
    expect((await app.with(bottom, () => 0).resolveAsync(top))()).to.equal('top');
  });
});

// There are 3 to the 60th paths here, so anything that followed paths would never finish.
describe('60 layers that each need all three keys of the layer below', () => {
  function layers(kind, provide) {
    const Base = valueToken('base');
    const app = createContainer();
    let layer = [Base];
    for (let depth = 0; depth < 60; depth++) {
      const needs = { ...layer };
      layer = [0, 1, 2].map((index) => kind(`${depth}.${index}`));
      for (const key of layer) app.register(key, provide(needs));
    }
    return { app, Base, top: layer[0] };
  }

  it('build each singleton once for a resolve, a copy and an override, and close it', async () => {
    const counts = { built: 0, closed: 0 };
    const dispose = () => counts.closed++;
    const { app, Base, top } = layers(valueToken, (needs) =>
      factory(needs, () => counts.built++, { dispose }),
    );
    app.register(Base, 1).validate().resolve(top);
    const copy = app.with(Base, 2);
    await copy.resolveAsync(top);
    app.override(Base, 3);
    app.resolve(top);
    await Promise.all([copy.dispose(), app.dispose()]);
    expect(counts).to.eql({ built: 3 * 178, closed: 3 * 178 });
  });

  it('link each scoped function once, and report the path to a missing binding', () => {
    const { app, Base, top } = layers(token, (needs) => injected(needs, () => 'linked'));
    expect(refuses(() => app.resolve(top), 'MISSING_BINDING').path).to.have.length(121);
    app.register(Base, fromScope());
    expect(app.createScope().provide(Base, 1).call(top)).to.equal('linked');
    refuses(() => app.createScope().call(top), 'MISSING_BINDING');
  });
});

describe('a chain of 12,000 copies', () => {
  it('supports sharing, rebuilding, listing and fresh, and is disposed with its first container', async () => {
    const [First, Count, Shared, Sum] = ['first', 'count', 'shared', 'sum'].map((n) =>
      valueToken(n),
    );
    const app = createContainer()
      .register(
        Shared,
        factory({ first: First }, (needs) => needs),
      )
      .register(
        Sum,
        factory({ count: Count }, ({ count }) => count + 1),
      );
    const second = app.with(First, 1);
    let last = second;
    for (let i = 0; i < 12_000; i++) last = last.with(Count, i);

    expect(last.validate().resolve(Shared)).to.equal(second.resolve(Shared));
    expect([last.resolve(Sum), last.fresh().resolve(Sum)]).to.eql([12_000, 12_000]);
    expect(last.register('late', () => 1).names()).to.eql(['shared', 'sum', 'late']);
    await app.dispose();
    refuses(() => last.resolve(Sum), 'DISPOSED');
  });
});

describe('10,000 unknown names', () => {
  it('are all reported, and those that are shown have a suggestion', () => {
    const app = createContainer();
    for (let i = 0; i < 10_000; i++)
      app.register(
        `name ${i}`,
        factory({ a: `nmae ${i}` }, () => 1),
      );
    const { problems } = refuses(() => app.validate(), 'INVALID_WIRING', 'Did you mean "name 19"');
    expect(problems).to.have.length(10_000);
    expect(problems.at(-1).message).to.include('"nmae 9999". Register it');
  });
});
