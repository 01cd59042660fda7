import {
  createContainer,
  factory,
  injected,
  MethodObject,
  objectToken,
  param,
  token,
  valueToken,
} from 'callwire';
import { isolate, partial, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

class Repository {
  #prefix = 'real';
  limit = 10;
  find(id) {
    return `${this.#prefix} ${id}`;
  }
  save(id) {
    return `saved ${this.find(id)}`;
  }
}
const Prefix = token('prefix', { default: () => 'default' });
class Find extends MethodObject({ id: param(), prefix: Prefix }) {
  call() {
    return `${this.prefix()} ${this.id}`;
  }
}

for (const Key of [objectToken('Repository'), valueToken('Repository'), Repository]) {
  describe(`the fakes of ${Key.kind ?? 'a class key'}`, () => {
    let close, app;
    beforeEach(() => {
      close = sinon.spy();
      const build = () => Object.assign(new Repository(), { [Symbol.dispose]: close });
      app = createContainer()
        .register(Key, factory({}, build))
        .register(Prefix, () => 'registered');
    });

    it('partial uses its own members and takes the rest from the real object, whose calls to itself are not faked', () => {
      const fake = app
        .with(
          Key,
          partial({
            find: () => 'fake',
            both() {
              return this.save(1);
            },
          }),
        )
        .resolve(Key);
      expect([fake.find(), fake.save(1), fake.both(), fake.limit]).to.eql([
        'fake',
        'saved real 1',
        'saved real 1',
        10,
      ]);
      expect([fake instanceof Repository, 'save' in fake, Object.keys(fake)]).to.eql([
        true,
        true,
        ['limit', 'find', 'both'],
      ]);
      fake.limit = 5;
      expect([app.resolve(Key).find(1), app.resolve(Key).limit]).to.eql(['real 1', 5]);
    });

    it("a method's fake may be any callable, and data stays data", () => {
      const data = { call: () => 'object' };
      for (const fake of [partial, stub]) {
        const made = app
          .with(
            Key,
            fake({
              find: Find,
              save: data,
              get limit() {
                return data;
              },
            }),
          )
          .resolve(Key);
        expect([made.find(1), made.save(), made.limit]).to.eql(['registered 1', 'object', data]);
      }
      expect(app.with(Key, partial({ limit: data })).resolve(Key).limit).to.equal(data);
    });

    it('partials nest, and can be restored in any order', () => {
      const [first, second] = [{ find: () => 'first' }, { save: () => 'second' }].map((members) =>
        app.override(Key, partial(members)),
      );
      const read = () => [app.resolve(Key).find(1), app.resolve(Key).save(1)];
      expect(read()).to.eql(['first', 'second']);
      first.restore();
      expect(read()).to.eql(['real 1', 'second']);
      second.restore();
      expect(read()).to.eql(['real 1', 'saved real 1']);
    });

    it('leave the real object open until its container closes it, once', async () => {
      const copy = app.with(Key, partial({}));
      const fake = copy.resolve(Key);
      copy.resolve(valueToken('passed on', { default: factory({}, () => fake) }));
      await copy.dispose();
      app.override(Key, partial({}));
      spy(app, Key);
      app.resolve(Key);
      await app.restoreAll();
      expect(close.callCount).to.equal(0);
      await app.dispose();
      expect(close.callCount).to.equal(1);
    });

    it('stub forbids any other method by name, and never builds the real object', async () => {
      const never = createContainer().register(
        Key,
        factory({}, () => expect.fail('It was built')),
      );
      const copy = await never.with(Key, stub({ find: () => 'fake' })).start();
      const fake = await copy.resolveAsync(Key);
      expect([fake.find(), JSON.stringify(fake)]).to.eql(['fake', '{}']);
      refuses(() => fake.save(), 'FORBIDDEN_CALL', '"Repository.save"');
      expect(fake instanceof Repository).to.equal(Key === Repository);
    });

    it('spy records one method or all, and passes each call on', () => {
      const [finds, all] = [spy(app, Key, 'find'), spy(app, Key)];
      expect([app.resolve(Key).find(1), app.resolve(Key).save(2), app.resolve(Key).limit]).to.eql([
        'real 1',
        'saved real 2',
        10,
      ]);
      app.restoreAll();
      app.resolve(Key).find(3);
      expect([finds.calls, all.calls]).to.eql([
        [[1]],
        [
          ['find', 1],
          ['save', 2],
        ],
      ]);
      spy(app, Key, 'fnid');
      refuses(() => app.resolve(Key), 'BUILD_FAILED', 'Did you mean "find"?');
    });

    it('a fake that needs its own key gets the previous instance, in a fresh container too', () => {
      const loud = factory({ inner: Key }, ({ inner }) => ({ find: (id) => `${inner.find(id)}!` }));
      const copy = app.with(Key, loud).with(Key, loud);
      expect([copy.resolve(Key).find(1), copy.fresh().validate().resolve(Key).find(1)]).to.eql([
        'real 1!!',
        'real 1!!',
      ]);
      refuses(() => createContainer().register(Key, loud).resolve(Key), 'CYCLE');
    });

    it('isolate stubs the key, unless the key is a valueToken', () => {
      const save = injected({ users: Key }, ({ users }) => users.save(1));
      if (Key.kind === 'valueToken')
        return void expect(isolate(app, save).call(save)).to.equal('saved real 1');
      refuses(() => isolate(app, save).call(save), 'FORBIDDEN_CALL', 'Repository.save');
      expect(
        isolate(app, save)
          .with(Key, partial({ save: () => 'fake' }))
          .call(save),
      ).to.equal('fake');
    });
  });
}

describe('the fakes of objects', () => {
  const Users = objectToken('users', { default: Repository });

  it('reach one method of a service that is built', () => {
    const app = createContainer();
    const { find, save } = app.resolve(Users);
    using _ = app.override(Users, partial({ find: () => 'fake' }));
    using saved = spy(app, Users, 'save');
    expect([find(1), save(1), saved.calls]).to.eql(['fake', 'saved real 1', [[1]]]);
  });

  it("isolate a decorated class from its own needs and its decorator's needs", () => {
    class Page {
      constructor(users) {
        this.users = users;
      }
    }
    const decorate = injected({ prefix: Prefix }, ({ prefix }, inner) => ({ ...inner, prefix }));
    const { users, prefix } = isolate(
      createContainer().register(Page, [Users]).wrap(Page, decorate),
      Page,
    ).resolve(Page);
    refuses(users.find, 'FORBIDDEN_CALL', 'users.find');
    refuses(prefix, 'FORBIDDEN_CALL', '"prefix"');
  });

  it('say what to do about bad input, and change nothing', () => {
    const app = createContainer();
    refuses(() => app.override(Prefix, partial({})), 'INVALID_DEFINITION', 'is a callable');
    refuses(() => app.override(Repository, partial({})), 'MISSING_BINDING', 'use stub()');
    refuses(() => app.register(Users, partial({})), 'INVALID_DEFINITION', 'override() or with()');
    refuses(() => partial(new Repository()), 'INVALID_DEFINITION', 'an object literal');
    refuses(() => spy(app, Prefix, 'call'), 'INVALID_DEFINITION', 'is a callable');
    refuses(() => spy(app, Users, undefined), 'INVALID_DEFINITION', "a method's name");
    refuses(() => spy(Users), 'INVALID_ARGUMENTS', 'a container');
    refuses(() => Find.call(1, { prefix: stub() }), 'INVALID_ARGUMENTS', 'with(key, fake)');
    expect(app.graph().nodes).to.eql([]);
    const Port = valueToken('port', { default: 80 });
    refuses(() => app.with(Port, partial({})).resolve(Port), 'BUILD_FAILED', 'must be an object');
  });

  it('throw MISSING_BINDING once the fake that they build on is restored', () => {
    const app = createContainer();
    const whole = app.override(Repository, Repository);
    app.override(Repository, partial({}));
    whole.restore();
    refuses(() => app.resolve(Repository), 'MISSING_BINDING', 'nothing did');
  });
});
