import {
  createContainer,
  factory,
  fromScope,
  objectToken,
  optional,
  token,
  valueToken,
} from 'callwire';
import { partial, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

describe('what goes around a key', () => {
  const Transient = valueToken('transient', {
    default: factory({}, () => ({}), { lifetime: 'transient' }),
  });
  const Singleton = valueToken('singleton', { default: factory({}, () => ({})) });

  it('takes its lifetime from the key, and none from its members, in whatever order', () => {
    const orders = [
      { t: Transient, s: Singleton },
      { s: Singleton, t: Transient },
      { t: Transient },
    ];
    for (const members of orders) {
      for (const fake of [stub, partial]) {
        const copy = createContainer().with(Singleton, fake(members));
        expect(copy.resolve(Singleton) === copy.resolve(Singleton)).to.equal(true);
      }
      const copy = createContainer();
      const Made = valueToken('made', { default: Transient });
      copy.override(Made, partial(members));
      expect(copy.resolve(Made) === copy.resolve(Made)).to.equal(false);
    }
  });

  const layers = {
    middleware: [token, (app, key) => app.wrap(key, (next) => next())],
    'a decorator': [objectToken, (app, key) => app.wrap(key, (inner) => inner)],
    'a spy on a callable': [token, spy],
    'a spy on an object': [objectToken, spy],
    'a partial': [objectToken, (app, key) => app.override(key, partial({ extra: 1 }))],
  };
  for (const [name, [declare, goAround]] of Object.entries(layers)) {
    it(`adds nothing to the length of a chain: ${name}`, () => {
      const make = () => (declare === token ? () => 1 : {});
      const keys = Array.from({ length: 401 }, (_, index) => declare(`key ${index}`));
      const app = createContainer();
      keys.forEach((key, i) => app.register(key, factory(i ? { below: keys[i - 1] } : {}, make)));
      for (const key of keys.filter((_, index) => index % 5 === 0)) goAround(app, key);
      expect(() => app.resolve(keys[399])).not.to.throw();
      refuses(() => app.resolve(keys[400]), 'TOO_DEEP');
    });
  }
});

describe('an optional need for a value that the scope has not been given', () => {
  it('is undefined through middleware, decorators, partials and spies', () => {
    const [User, Reply] = [objectToken, token].map((declare, i) =>
      declare(`key ${i}`, { default: fromScope() }),
    );
    const app = createContainer()
      .wrap(User, (inner) => inner)
      .wrap(Reply, (next) => next());
    app.override(User, partial({ name: 'fake' }));
    spy(app, Reply);
    const scope = app.createScope();
    expect([User, Reply].map((key) => scope.resolve(optional(key)))).to.eql([undefined, undefined]);
    expect(app.createScope().provide(User, {}).resolve(optional(User)).name).to.equal('fake');
  });
});
