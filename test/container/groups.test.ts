import {
  createContainer,
  factory,
  group,
  MethodObject,
  token,
  valueGroup,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { MemoryStore, Shop, Store } from '../support/classes.js';
import { refuses, rejectionOf, rejects, thrownBy } from '../support/errors.js';

describe('a group', () => {
  const All = group('all');
  const fail = (thrown) => () => {
    throw thrown;
  };

  it('calls its members in order, and gives their results by name', () => {
    let count = 0;
    const app = createContainer();
    const held = app.resolve(All);
    expect(held()).to.eql({});
    for (const name of ['b', '__proto__', 'a']) app.add(All, name, (by) => (count += by));
    expect(Object.entries(held(2))).to.eql([
      ['b', 2],
      ['__proto__', 4],
      ['a', 6],
    ]);
    expect(app.register(All).names()).to.eql(['all']);
  });

  it('keeps the state of its members and its dependents when a member is added', () => {
    const counter =
      (count = 0) =>
      () =>
        ++count;
    const User = valueToken('user', { default: factory({ all: All }, (needs) => needs) });
    const app = createContainer().add(
      All,
      'a',
      factory({}, () => counter()),
    );
    const user = app.resolve(User);
    user.all();
    app.add(
      All,
      'b',
      factory({}, () => counter()),
    );
    expect(app.resolve(User)).to.equal(user);
    expect(user.all()).to.eql({ a: 2, b: 1 });
  });

  it('returns a promise if any member returns a promise', async () => {
    const app = createContainer()
      .add(All, 'now', () => 1)
      .add(All, 'later', async () => 2);
    expect(await app.call(All).then((results) => results)).to.eql({ now: 1, later: 2 });
  });

  it('runs every member, and then throws all the failures in one error', async () => {
    const ran = [];
    const app = createContainer()
      .add(All, 'a', fail(undefined))
      .add(All, 'b', () => ran.push('b'));
    expect(thrownBy(() => app.call(All))).to.be.instanceOf(AggregateError);
    const error = await rejectionOf(app.add(All, 'c', () => Promise.reject('late')).call(All));
    expect(error.message).to.include('"all" failed: "a", "c"');
    expect([error.errors, ran]).to.eql([
      [undefined, 'late'],
      ['b', 'b'],
    ]);
  });

  it('runs the other members when a member cannot be built, and retries that member', async () => {
    for (const lifetime of ['singleton', 'scoped', 'transient']) {
      const [ran, cause] = [[], new Error('no disk')];
      let failing = true;
      const flaky = factory({}, () => (failing ? fail(cause)() : () => 'built'), { lifetime });
      const app = createContainer()
        .add(All, 'flaky', flaky)
        .add(All, 'other', () => ran.push('other'));
      const held = app.createScope().resolve(All);
      for (const { errors } of [thrownBy(held), thrownBy(held)]) {
        expect(errors.map(({ code, path, cause }) => [code, path, cause])).to.eql([
          ['BUILD_FAILED', ['all', 'flaky'], cause],
        ]);
      }
      if (lifetime === 'singleton') await rejects(app.start(), 'BUILD_FAILED');
      failing = false;
      expect(held()).to.eql({ flaky: 'built', other: 3 });
    }
  });

  it('fails validate if a member is a value that cannot be called, as does an alias or middleware with such a value', () => {
    const Port = valueToken('port', { default: 80 });
    const Same = valueToken('same', { default: Port });
    const app = createContainer()
      .add(All, 'member', Port)
      .register('alias', Same)
      .wrap('alias', Port);
    const { problems } = refuses(() => app.validate(), 'INVALID_WIRING', 'got 80');
    expect(problems.map(({ code, path }) => `${code} ${path.at(-1)}`)).to.eql([
      'NOT_CALLABLE member',
      'NOT_CALLABLE alias',
      'NOT_CALLABLE alias middleware',
    ]);
    expect(
      app
        .with(Port, () => 1)
        .validate()
        .call(All),
    ).to.eql({ member: 1 });
  });

  it('can be faked whole or by member, and copied', () => {
    const Member = token('member', { default: () => 'real' });
    const app = createContainer().add(All, 'a', Member);
    const copy = app.with(Member, () => 'fake').add(All, 'b', () => 'copy');
    expect(copy.call(All)).to.eql({ a: 'fake', b: 'copy' });
    expect(copy.fresh().call(All)).to.eql({ a: 'fake', b: 'copy' });
    expect(app.with(All, () => 'whole').call(All)).to.equal('whole');
    expect(app.call(All)).to.eql({ a: 'real' });
    refuses(() => copy.add(All, 'a', Member), 'DUPLICATE', 'already a member');
  });

  it('refuses a bad member and stays as it was', () => {
    const app = createContainer();
    refuses(() => app.add(All, 'a', 1), 'NOT_CALLABLE', '"a"');
    refuses(() => app.add(All, () => 1), 'INVALID_DEFINITION', 'The name of a member');
    refuses(() => app.add(token('one'), 'a', () => 1), 'INVALID_ARGUMENTS', 'must be a group');
    expect(app.names()).to.eql([]);
  });

  it('throws NOT_READY as soon as it is resolved if an async member has not been awaited', () => {
    const All = group('all');
    refuses(
      () =>
        createContainer()
          .add(
            All,
            'a',
            factory({}, async () => () => 1),
          )
          .resolve(All),
      'NOT_READY',
    );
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
