import {
  construct,
  createContainer,
  factory,
  fromScope,
  method,
  objectToken,
  token,
  valueToken,
} from 'callwire';
import { substitute } from 'callwire/context';
import { partial, spy } from 'callwire/testing';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

const TRAPS = [
  'ownKeys',
  'getOwnPropertyDescriptor',
  'getPrototypeOf',
  'has',
  'defineProperty',
  'isExtensible',
];
const refuse = () => {
  throw new TypeError('The proxy refuses');
};

for (const refused of [...TRAPS.map((trap) => [trap]), TRAPS]) {
  describe(`a client whose proxy throws at ${refused.join(', ')}`, () => {
    const Db = objectToken('db');
    const Value = valueToken('value');
    class Client {}
    let closed;
    const client = (name) =>
      new Proxy(
        { query: () => name, call: () => name, [Symbol.dispose]: () => closed.push(name) },
        Object.fromEntries(refused.map((trap) => [trap, refuse])),
      );
    beforeEach(() => (closed = []));

    it('can be registered, provided and passed as a fake, under any kind of key', () => {
      for (const key of [Db, Value, Client]) {
        const app = createContainer().register(key, client('real'));
        const scope = createContainer().register(key, fromScope()).createScope();
        const places = [
          app.fresh(),
          app.with(key, client('copy')),
          scope.provide(key, client('scope')),
          app,
        ];
        app.override(key, client('fake'));
        const names = places.map((place) => place.resolve(key).query());
        expect(names).to.eql(['real', 'copy', 'scope', 'fake']);
      }
    });

    it('can be a replacement, with a spy, a partial and a decorator around it', async () => {
      const Callable = token('callable');
      const app = createContainer().register(Db, client('pool')).register(Callable, client('pool'));
      app.wrap(Db, (inner) => inner).override(Db, partial({ extra: 1 }));
      const { calls } = spy(app, Db, 'query');
      expect(await substitute(Db, client('tx'), () => app.resolve(Db).query())).to.equal('tx');
      expect(await substitute(Callable, client('tx'), () => app.call(Callable))).to.equal('tx');
      expect(calls).to.eql([[]]);
    });

    it('can be made by a factory from another such client, and is closed', async () => {
      const app = createContainer()
        .register(
          Value,
          factory({}, () => client('first')),
        )
        .register(
          Db,
          factory({ first: Value }, () => client('second')),
        )
        .register(Client, construct(Client, { args: [Value, Db] }));
      await (await app.start()).dispose();
      expect(closed).to.include('first').and.to.have.lengthOf(new Set(closed).size);
    });

    it('is named in an error of ours, and not in one of its own', () => {
      refuses(() => method(client('real'), 'missing'), 'NOT_CALLABLE', 'no method "missing"');
    });
  });
}
