import {
  construct,
  createContainer,
  factory,
  fromScope,
  method,
  MethodObject,
  objectToken,
  optional,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

class Store {}
class MemoryStore extends Store {
  #items = ['real'];
  list(extra) {
    return [...this.#items, extra];
  }
}
class Shop {
  constructor(store) {
    this.store = store;
  }
  arrow = () => this.store.list('arrow');
  call() {
    return 'called';
  }
}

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

describe('a valueGroup', () => {
  const All = valueGroup('all');

  it('maps each name to its member, in the order added', () => {
    class Answer extends MethodObject({ ask: token('ask', { default: () => 42 }) }) {
      call() {
        return this.ask();
      }
    }
    const given = { call: () => 1 };
    const app = createContainer()
      .add(All, 'z', given)
      .add(All, '2', MemoryStore)
      .add(
        All,
        'made',
        factory({}, () => 'made'),
      )
      .add(All, 'answer', Answer);
    const all = app.resolve(All);
    expect([...all.keys()]).to.eql(['z', '2', 'made', 'answer']);
    expect([all.get('z') === given, all.get('2') instanceof MemoryStore, all.get('made')]).to.eql([
      true,
      true,
      'made',
    ]);
    app.override('all', new Map()).restore();
    expect([all.get('answer')(), app.resolve(All) === all]).to.eql([42, true]);
    expect(createContainer().resolve(All)).to.eql(new Map());
  });

  it('lasts as long as its shortest-lived member', () => {
    const groupOf = (lifetime) =>
      createContainer().add(
        All,
        'a',
        factory({}, () => ({}), { lifetime }),
      );
    const [scope, transient] = [groupOf('scoped').createScope(), groupOf('transient')];
    expect(scope.resolve(All)).to.equal(scope.resolve(All));
    refuses(() => groupOf('scoped').resolve(All), 'NO_SCOPE');
    expect(transient.resolve(All).get('a')).not.to.equal(transient.resolve(All).get('a'));
  });

  it('refuses a new member after the group is handed out, except in a copy', async () => {
    const app = await createContainer().add(All, 'a', 1).start();
    app.add(All, 'b', 2).register(Shop, [All]).resolve(Shop);
    refuses(() => app.add(All, 'c', 3), 'ALREADY_RESOLVED', 'Add before the first use');
    const copy = app.with(Store, {}).add(All, 'c', 3);
    expect([copy.resolve(Shop).store.size, app.resolve(Shop).store.size]).to.eql([3, 2]);
    refuses(() => copy.add(All, 'd', 4), 'ALREADY_RESOLVED');
    refuses(() => app.call(All), 'NOT_CALLABLE', 'valueGroup');
    refuses(() => app.fresh().register(All, new Map()), 'INVALID_DEFINITION', 'takes members');
  });
});
