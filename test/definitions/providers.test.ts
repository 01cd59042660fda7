import {
  construct,
  createContainer,
  factory,
  fromScope,
  group,
  injected,
  lazy,
  MethodObject,
  objectToken,
  optional,
  Service,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { cleanEnv, port } from 'envalid';
import { refuses } from '../support/errors.js';

describe('a valueToken', () => {
  class Operation extends MethodObject({}) {}
  const values = {
    zero: 0,
    null: null,
    undefined: undefined,
    thenable: { then: () => expect.fail('It was awaited') },
    promise: Promise.resolve(1),
    function: () => expect.fail('It was invoked'),
    class: class {},
    'method-object class': Operation,
    'client with a call': { call: () => 'rpc' },
    'catch-all proxy': new Proxy({}, { get: () => () => 'anything' }),
  };
  for (const [name, value] of Object.entries(values)) {
    it(`resolves to the identical ${name}`, () => {
      const Given = valueToken('given');
      const Default = valueToken('default', { default: value });
      const Holder = valueToken('holder', {
        default: factory({ given: Given, fallback: Default }, (inputs) => inputs),
      });
      const app = createContainer().register(Given, value);
      const { given, fallback } = app.resolve(Holder);
      const faked = app.with(Given, 'other').with(Given, value).resolve(Holder).given;
      for (const found of [app.resolve(Given), given, fallback, faked]) {
        expect(Object.is(found, value)).to.equal(true);
      }
    });
  }

  const strict = {
    envalid: cleanEnv({ PORT: '80' }, { PORT: port() }),
    'any strict proxy': new Proxy(
      { PORT: 80 },
      { get: (all, name) => all[name] ?? expect.fail(`It has no ${String(name)}`) },
    ),
  };
  for (const [name, config] of Object.entries(strict)) {
    it(`takes ${name} by every route`, async () => {
      const Config = valueToken('config');
      class Read extends MethodObject({ config: Config, named: optional('named') }) {
        call() {
          return this.config.PORT;
        }
      }
      const providers = ['singleton', 'scoped', 'transient'].map((lifetime) =>
        factory({}, () => config, { lifetime }),
      );
      for (const provider of [config, valueToken('default', { default: config }), ...providers]) {
        const app = await createContainer().register(Config, provider).start();
        expect(app.createScope().call(Read)).to.equal(80);
        app.override(Config, config);
        await app.dispose();
      }
      const AsObject = objectToken('object', { default: config });
      const scope = createContainer()
        .register(Config, fromScope())
        .createScope()
        .provide(Config, config);
      expect([
        scope.call(Read),
        scope.resolve(AsObject).PORT,
        Read.call({ config, named: config }),
      ]).to.eql([80, 80, 80]);
    });
  }

  it('does not await a thenable that a factory makes', () => {
    const Query = valueToken('query', { default: factory({}, () => values.thenable) });
    expect(createContainer().resolve(Query)).to.equal(values.thenable);
  });
});

describe('an alias', () => {
  it('follows its target, overrides included', () => {
    const Target = token('target', { default: () => 'real' });
    const Port = valueToken('port', { default: 80 });
    const Same = valueToken('same', { default: Port });
    const app = createContainer().register('alias', Target);
    const alias = app.resolve('alias');
    app.override(Target, () => 'fake');
    app.override(Port, 1);
    expect([alias(), app.resolve(Same)]).to.eql(['fake', 1]);
  });

  it('calls the callable that a valueToken holds', () => {
    const Client = valueToken('client', { default: { call: (name) => `rpc ${name}` } });
    const app = createContainer().register('rpc', Client);
    expect(app.call('rpc', 'ping')).to.equal('rpc ping');
    refuses(() => app.with(Client, 1).call('rpc'), 'NOT_CALLABLE', '"rpc"');
  });

  it('to a transient value is transient', () => {
    const Id = valueToken('id', { default: factory({}, () => ({}), { lifetime: 'transient' }) });
    const Same = valueToken('same', { default: Id });
    const app = createContainer();
    expect(app.resolve(Same)).not.to.equal(app.resolve(Same));
  });
});

describe('factory and construct', () => {
  const Name = valueToken('name', { default: 'Ann' });

  it('build a singleton once and a transient each time', () => {
    class Thing {
      constructor(name) {
        this.name = name;
      }
    }
    const One = valueToken('one', { default: construct(Thing, { args: [Name] }) });
    const Many = valueToken('many', {
      default: construct(Thing, { args: [Name], lifetime: 'transient' }),
    });
    const app = createContainer();
    expect(app.resolve(One)).to.equal(app.resolve(One)).and.eql(new Thing('Ann'));
    expect(app.resolve(Many)).to.eql(app.resolve(Many)).but.not.equal(app.resolve(Many));
  });

  it('give a Service its args and its collaborators', () => {
    class Greeter extends Service({ name: Name }) {
      constructor(greeting = 'Hi') {
        super();
        this.call = () => `${greeting} ${this.name}`;
      }
    }
    const Greeting = valueToken('greeting', { default: 'Hello' });
    const app = createContainer()
      .register(Name, 'Bo')
      .register('plain', Greeter)
      .register('withArgs', construct(Greeter, { args: [Greeting] }));
    expect([app.call('plain'), app.call('withArgs')]).to.eql(['Hi Bo', 'Hello Bo']);
  });

  it('construct a bound class, which cannot be told from a function', () => {
    const Bound = valueToken('bound', { default: construct(Set.bind(null, [1])) });
    expect(createContainer().resolve(Bound)).to.eql(new Set([1]));
  });

  it('keep a need named __proto__ as a property', () => {
    const Record = valueToken('record', { default: factory({ ['__proto__']: Name }, (r) => r) });
    expect(Object.entries(createContainer().resolve(Record))).to.eql([['__proto__', 'Ann']]);
  });

  it('report a failure with its cause and path, and try again', () => {
    const cause = new Error('no route to host');
    let failing = true;
    const Db = valueToken('db', {
      default: factory({}, () => {
        if (failing) throw cause;
        return 'connected';
      }),
    });
    const app = createContainer().register(
      'find',
      factory(
        { db: Db },
        ({ db }) =>
          () =>
            db,
      ),
    );
    const error = refuses(() => app.call('find'), 'BUILD_FAILED', 'no route to host', 'find → db');
    expect(error).to.deep.include({ cause, path: ['find', 'db'] });
    failing = false;
    expect(app.call('find')).to.equal('connected');
  });

  it('let a registration replace a default that failed to build', () => {
    const Load = token('load', { default: factory({}, () => JSON.parse('{')) });
    const Data = valueToken('data', { default: factory({ load: Load }, ({ load }) => load()) });
    const app = createContainer();
    refuses(() => app.resolve(Data), 'BUILD_FAILED');
    expect(app.register(Load, () => 'loaded').resolve(Data)).to.equal('loaded');
  });

  it('refuse a result that is not callable, or whose needs would bypass the container', () => {
    const greet = injected({ name: Name }, ({ name }) => name);
    const app = createContainer().registerAll({
      number: factory({}, () => 42),
      hidden: factory({}, () => greet),
      passedOn: factory({ greet }, (needs) => needs.greet),
    });
    refuses(() => app.resolve('number'), 'NOT_CALLABLE', '"number"', 'made 42');
    refuses(() => app.resolve('hidden'), 'INVALID_DEFINITION', 'bypass this container');
    const outer = injected({ hidden: 'hidden' }, () => 1);
    const { path } = refuses(() => app.resolve(outer), 'INVALID_DEFINITION');
    expect(path).to.eql(['injected', 'hidden']);
    expect(app.call('passedOn')).to.equal('Ann');
  });
});

describe('optional and lazy', () => {
  it('optional is undefined only when nothing provides the key', () => {
    const [Absent, Present] = [token('absent'), valueToken('present', { default: 1 })];
    const look = injected(
      { absent: optional(Absent), present: optional(Present), named: optional('named') },
      ({ absent, present, named }) => [absent?.(), present, named?.()],
    );
    const app = createContainer();
    expect(app.call(look)).to.eql([undefined, 1, undefined]);
    expect(app.resolve(optional(Absent))).to.equal(undefined);
    refuses(() => app.call(optional(Absent)), 'MISSING_BINDING');
    app.register(Absent, () => 'here').register('named', () => 'too');
    expect(app.call(look)).to.eql(['here', 1, 'too']);
  });

  it('optional does not hide a fault below the key', () => {
    const Broken = token('broken', { default: token('missing') });
    refuses(() => createContainer().resolve(optional(Broken)), 'MISSING_BINDING', '"missing"');
  });

  it('lazy allows mutual recursion, with a container and without', () => {
    const isEven = injected({ odd: lazy(() => isOdd) }, ({ odd }, n) => n === 0 || odd(n - 1));
    const isOdd = injected({ even: isEven }, ({ even }, n) => n !== 0 && even(n - 1));
    expect([isEven(10), createContainer().call(isOdd, 10)]).to.eql([true, false]);
    expect(
      createContainer()
        .with(isOdd, () => 'fake')
        .call(isEven, 1),
    ).to.equal('fake');
  });

  it('lazy builds its callable at the first call', () => {
    const built = [];
    const Late = token('late', { default: factory({}, () => (built.push('late'), () => 1)) });
    const late = createContainer().resolve(optional(lazy(() => Late)));
    expect(built).to.eql([]);
    expect([late(), late(), built]).to.eql([1, 1, ['late']]);
  });

  it('a factory that calls its own lazy need while building is a cycle', () => {
    const Loop = token('loop', { default: factory({ self: lazy(() => Loop) }, (n) => n.self()) });
    const { path } = refuses(() => createContainer().resolve(Loop), 'CYCLE');
    expect(path).to.eql(['loop', 'loop']);
  });

  it('lazy reports a function that does not return a callable key', () => {
    const resolve = (thunk) => () => createContainer().resolve(lazy(thunk));
    refuses(
      resolve(() => undefined),
      'INVALID_DEFINITION',
      'gave undefined',
    );
    refuses(
      resolve(() => JSON.parse('{')),
      'INVALID_DEFINITION',
      'threw',
    );
    refuses(
      resolve(() => valueToken('port', { default: 1 })),
      'INVALID_DEFINITION',
      '"port"',
    );
  });
});

describe('a bad definition', () => {
  const build = () => 1;
  class Operation extends MethodObject({}) {}
  const cases = [
    [() => token(), 'The name of a token must be a string'],
    [() => group(''), 'not empty'],
    [() => token('t', build), 'such as { default }'],
    [() => valueToken('t', factory({}, build)), 'such as { default }'],
    [() => valueToken('t', { defualt: 1 }), 'Did you mean "default"?'],
    [() => factory(build), 'a record of keys'],
    [() => factory([token('t'), undefined], build), 'argument 2'],
    [() => factory({ db: undefined }, build), 'import cycle'],
    [() => factory({ db: build }, build), 'The need "db" must be a key'],
    [() => factory({}, 1), 'must be a function'],
    [() => factory({}, build, { lifetime: 'request' }), "'singleton', 'scoped' or 'transient'"],
    [() => factory({}, build, { dispose: 'close' }), 'must be a function'],
    [() => factory({}, build, { lifetime: 'transient', dispose: build }), 'not tracked'],
    [() => factory({}, async () => 1, { lifetime: 'transient' }), 'cannot be async'],
    [() => construct(build), 'must be a class'],
    [() => construct(Map, { args: token('t') }), 'an array of keys'],
    [() => construct(Map, { args: [1] }), '"argument 1" must be a key'],
    [() => construct(Operation), 'is a method object'],
    [() => optional(1), 'optional() must be a key'],
    [() => lazy(token('t')), 'a function that returns a key'],
    [() => lazy(Operation), 'a function that returns a key'],
    [() => token('t', { default: optional('other') }), 'optional() cannot provide "t"'],
    [() => createContainer().add(group('g'), 'm', fromScope()), 'fromScope() cannot provide "m"'],
    [() => injected({}, 1), 'must be a function'],
    [() => createContainer({ inversify: {} }), 'an inversify Container'],
  ];
  for (const [define, advice] of cases) {
    it(`is refused at once: ${advice}`, () => {
      refuses(define, 'INVALID_DEFINITION', advice);
    });
  }
});
