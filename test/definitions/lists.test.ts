import {
  createContainer,
  derived,
  factory,
  fromScope,
  lazy,
  objectToken,
  optional,
  Service,
  token,
  valueToken,
} from 'callwire';
import { current, within } from 'callwire/context';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';
import { warningsFrom } from '../support/warnings.js';

const letters = [...'abcde'];
const Letters = letters.map((letter) => valueToken(letter, { default: letter }));
const [A, B] = Letters;
const Made = valueToken('made');

class Pair {
  constructor(first, second) {
    this.both = [first, second];
  }
  call() {
    return this.both;
  }
}

describe('a factory with a list of keys', () => {
  for (const lifetime of ['singleton', 'scoped', 'transient']) {
    it(`gets exactly those keys and no this, as a ${lifetime}`, () => {
      function build(...inputs) {
        return { self: this, inputs };
      }
      for (let count = 0; count <= letters.length; count++) {
        const provider = factory(Letters.slice(0, count), build, { lifetime });
        const made = createContainer().register(Made, provider).createScope().resolve(Made);
        expect(made).to.eql({ self: undefined, inputs: letters.slice(0, count) });
      }
    });
  }

  it('may be async, and is closed by its dispose option', async () => {
    const closed = [];
    const provider = factory([A, B], async (a, b) => a + b, { dispose: (it) => closed.push(it) });
    const app = await createContainer().register(Made, provider).start();
    expect(app.resolve(Made)).to.equal('ab');
    await app.dispose();
    expect(closed).to.eql(['ab']);
  });

  it('takes optional, lazy and current keys, and names', () => {
    const [Later, Id] = [token('later'), valueToken('id')];
    const keys = [optional(valueToken('absent')), lazy(() => Later), current(Id), 'later'];
    const build = (absent, later, id, named) => () => [absent, later(), id(), named()];
    const app = createContainer()
      .register('use', factory(keys, build))
      .register(Later, () => 'late')
      .register(Id, fromScope());
    const scope = app.createScope().provide(Id, 7);
    expect(within(scope, () => app.call('use'))).to.eql([undefined, 'late', 7, 'late']);
  });

  it('does not see a later change to the list', () => {
    const keys = [A];
    const app = createContainer().register(Made, factory(keys, Array.of));
    keys.push(B);
    expect(app.resolve(Made)).to.eql(['a']);
  });
});

describe('register with a class and a list of keys', () => {
  class Abstract {}
  for (const [kind, key] of Object.entries({
    'an objectToken': objectToken('pair'),
    'a class key': Abstract,
    'the class itself': Pair,
  })) {
    it(`constructs it for ${kind}`, () => {
      const app = createContainer().register(key, Pair, [A, optional(Made)]);
      expect([...app.resolve(key).both]).to.eql(['a', undefined]);
    });
  }

  for (const [kind, key] of Object.entries({ 'a token': token('pair'), 'a new name': 'pair' })) {
    it(`calls the instance for ${kind}`, () => {
      expect(createContainer().register(key, Pair, [B, A]).call(key)).to.eql(['b', 'a']);
    });
  }

  it('fills a parameter that has a default, for an object or a callable', () => {
    class Echo {
      constructor(letter = 'default') {
        this.letter = letter;
      }
      call() {
        return this.letter;
      }
    }
    const app = createContainer()
      .register(Abstract, Echo, [A])
      .register('echo', class extends Echo {}, [A]);
    expect([app.resolve(Abstract).call(), app.call('echo')]).to.eql(['a', 'a']);
  });

  it('gives a Service its collaborators too', () => {
    class Report extends Service({ b: B }) {}
    const app = createContainer().register(Abstract, Report, []).with(B, 'fake');
    expect(app.resolve(Abstract).b).to.equal('fake');
  });

  it('takes a derived key, as a factory does, and both follow a fake', () => {
    const Db = objectToken('db', { default: { user: { name: 'real' } } });
    const User = derived(Db, (db) => db.user);
    const app = createContainer()
      .register(Abstract, Pair, [User, A])
      .register(Made, factory([User], Array.of));
    const users = [app.resolve(Abstract).both[0], app.resolve(Made)[0]];
    app.override(Db, { user: { name: 'fake' } });
    expect(users.map(({ name }) => name)).to.eql(['fake', 'fake']);
  });

  it('has the keys checked by validate', () => {
    const app = createContainer().register('pair', Pair, [A, Made]);
    refuses(() => app.validate(), 'INVALID_WIRING', 'Nothing provides "made"');
  });

  it('refuses what is no key, options after the list, and a list after no class', () => {
    const [app, Key] = [createContainer(), objectToken('pair')];
    refuses(() => app.register('pair', Pair, [A, undefined]), 'INVALID_DEFINITION', 'argument 2');
    for (const rest of [
      [Pair, [A, B], { lifetime: 'scoped' }],
      [Pair, { args: [A, B] }],
      [Pair, A],
      [() => ({}), [A]],
      [{}, [A]],
    ]) {
      refuses(() => app.register(Key, ...rest), 'INVALID_ARGUMENTS', 'a class and a list of keys');
    }
    expect(app.names()).to.eql([]);
  });

  it('ignores a third argument that is no list for a class, as forEach passes', () => {
    class One {
      call() {
        return 1;
      }
    }
    const app = createContainer().register('numbers', One, [1, 'admin']);
    [One].forEach(app.register.bind(app, 'each'));
    const warnings = warningsFrom(() =>
      app.register('function', () => 1, [Made]).register(Made, Pair, [A]),
    );
    expect(warnings.map((text) => /ignores the list of keys for "(\w+)"/.exec(text)[1])).to.eql([
      'function',
      'made',
    ]);
    expect(['numbers', 'each', 'function'].map((name) => app.call(name))).to.eql([1, 1, 1]);
    expect(app.resolve(Made)).to.equal(Pair);
  });
});
