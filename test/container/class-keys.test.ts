import {
  construct,
  createContainer,
  factory,
  fromScope,
  method,
  MethodObject,
  objectToken,
  optional,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { MemoryStore, Shop, Store } from '../support/classes.js';
import { refuses } from '../support/errors.js';

describe('a class as a key', () => {
  it('can be registered alone, or with the keys of its arguments, a class, an instance, a factory or a token', () => {
    const instance = new MemoryStore();
    const providers = [
      MemoryStore,
      construct(MemoryStore),
      factory({}, () => instance),
      valueToken('t', { default: instance }),
    ];
    for (const provider of [instance, ...providers]) {
      const app = createContainer().register(Shop, [Store]).register(Store, provider).validate();
      expect(app.resolve(Shop).store).to.be.instanceOf(MemoryStore).and.equal(app.resolve(Store));
    }
    expect(createContainer().register(Store, instance).resolve(Store)).to.equal(instance);
    expect(createContainer().register(Map).resolve(Map)).to.eql(new Map());
  });

  it('can be used wherever a need can, and can be provided by a scope', () => {
    class List extends MethodObject({ store: Store, shop: optional(Shop) }) {
      call() {
        return this.store.list(this.shop);
      }
    }
    const scope = createContainer().register(Store, fromScope()).createScope();
    expect(scope.provide(Store, new MemoryStore()).call(List)).to.eql(['real', undefined]);
    expect(List.call({ store: { list: () => 'given', call() {} } })).to.equal('given');
    refuses(() => List.call(), 'MISSING_BINDING', 'without a container');
  });

  it('has its dependents rebuilt for a fake, which may be a class', () => {
    const app = createContainer().register(Store).register(Shop, [Store]);
    const shop = app.resolve(Shop);
    const override = app.override(Store, MemoryStore);
    expect(app.resolve(Shop).store).to.be.instanceOf(MemoryStore);
    override.restore();
    expect(app.resolve(Shop)).to.equal(shop);
    expect(app.fresh().resolve(Shop)).to.be.instanceOf(Shop).but.not.equal(shop);
  });

  it('is not listed in names, and is distinct from another class of the same name', () => {
    const Twin = { Store: class {} }.Store;
    const app = createContainer()
      .register(Store)
      .register(Twin)
      .register('Store', () => 1);
    expect([app.names(), app.resolve(Twin) instanceof Twin, app.has(Shop)]).to.eql([
      ['Store'],
      true,
      false,
    ]);
    expect(app.graph().nodes.map(({ key }) => key)).to.eql(['class', 'class', 'token']);
  });

  it('is never built automatically, and the error says what to do', () => {
    const app = createContainer();
    refuses(() => app.resolve(Store), 'MISSING_BINDING', '"Store"', 'register(Class');
    refuses(() => app.register(Shop), 'INVALID_DEFINITION', 'register(Shop, [...])');
    refuses(() => app.register(Shop, [undefined]), 'INVALID_DEFINITION', 'import cycle');
    refuses(() => app.register(Store, () => new Store()), 'INVALID_DEFINITION', 'factory(');
    refuses(() => app.register(Store, undefined), 'INVALID_DEFINITION', 'import cycle');
    refuses(
      () => app.register(Shop, { store: valueToken('store') }),
      'INVALID_DEFINITION',
      'an array of keys',
    );
    refuses(() => app.register(Shop, Store, Store), 'INVALID_ARGUMENTS', 'construct(Class');
    refuses(
      () => app.register('shop', () => 1, { lifetime: 'scoped' }),
      'INVALID_ARGUMENTS',
      'factory(needs',
    );
    refuses(() => MethodObject({ name: String }), 'INVALID_DEFINITION', 'param(), option()');
    app.register(Store).register(Shop, [Store]);
    refuses(() => app.call(Shop), 'NOT_CALLABLE', 'it is a class');
    refuses(() => app.register(Store), 'DUPLICATE');
  });
});

describe('method of a key', () => {
  const wire = () => createContainer().register(Store, MemoryStore).register(Shop, [Store]);

  it('works as a key and as a provider, is an edge in the graph, and follows fakes', () => {
    const app = wire().register('list', method(Store, 'list'));
    const held = app.resolve('list');
    expect([held(1), app.call(method(Shop, 'arrow')), app.call(method(Shop, 'call'))]).to.eql([
      ['real', 1],
      ['real', 'arrow'],
      'called',
    ]);
    app.override(Store, { list: () => 'fake' });
    expect(held()).to.equal('fake');
    const { path } = refuses(
      () => createContainer().register('list', method(Store, 'list')).call('list'),
      'MISSING_BINDING',
    );
    expect(path).to.eql(['list', 'Store.list', 'Store']);
  });

  it('works for tokens, and uses their defaults when it is called directly', () => {
    for (const declare of [objectToken, valueToken]) {
      const list = method(declare('store', { default: new MemoryStore() }), 'list');
      expect([list(1), createContainer().call(list, 2)]).to.eql([
        ['real', 1],
        ['real', 2],
      ]);
    }
  });

  it('prefers a static method to an instance method of the same name', () => {
    class Both {
      static find = () => 'static';
      find = () => 'instance';
    }
    const app = createContainer()
      .register(Both)
      .register('find', method(class extends Both {}, 'find'));
    expect(app.call('find')).to.equal('static');
  });

  it('refuses a method that does not exist, when it is resolved', () => {
    const app = wire().register('list', method(Store, 'lsit'));
    refuses(() => app.resolve('list'), 'NOT_CALLABLE', 'Did you mean "list"?', 'list → Store.lsit');
  });
});

describe('a fake of method(key, name)', () => {
  it('reaches every place that uses the same method(key, name)', () => {
    const Users = objectToken('users', { default: { list: () => 'real' } });
    const known = () => createContainer().register(method(Users, 'list'));
    const app = known()
      .include(known())
      .register(method(Users, 'list'))
      .register('list', method(Users, 'list'));
    const held = app.resolve('list');
    app.override(method(Users, 'list'), () => 'fake');
    expect([held(), app.resolve(Users).list()]).to.eql(['fake', 'real']);
  });
});
