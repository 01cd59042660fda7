import { createContainer, factory, fromScope, group, injected, token, valueToken } from 'callwire';
import { expect } from 'chai';
import { refuses, rejectionOf, thrownBy } from '../support/errors.js';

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

  it('keeps the state of its members and its users when one is added', () => {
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

  it('gives a promise if a member does', async () => {
    const app = createContainer()
      .add(All, 'now', () => 1)
      .add(All, 'later', async () => 2);
    expect(await app.call(All).then((results) => results)).to.eql({ now: 1, later: 2 });
  });

  it('runs every member, and then throws the failures as one', async () => {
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
});

describe('middleware', () => {
  const Greet = token('greet', { default: (name) => name });
  const tag = (label) => (next, name) => `${label}(${next(name)})`;

  it('goes around whatever provides the key, the first outermost', () => {
    const app = createContainer();
    const held = app.resolve(Greet);
    app.wrap(Greet, tag('a')).wrap(Greet, { call: tag('b') });
    const copy = app.with(Greet, () => 'copy').wrap(Greet, tag('c'));
    expect([held('Ann'), copy.call(Greet), copy.fresh().call(Greet)]).to.eql([
      'a(b(Ann))',
      'a(b(c(copy)))',
      'a(b(c(copy)))',
    ]);
    app.override(Greet, () => 'fake');
    expect(held('Ann')).to.equal('a(b(fake))');
  });

  it('leaves the instance inside it alone', () => {
    let count = 0;
    const app = createContainer().register(
      'id',
      factory({}, () =>
        (
          (id) => () =>
            id
        )(++count),
      ),
    );
    expect([app.call('id'), app.wrap('id', tag('a')).call('id')]).to.eql([1, 'a(1)']);
  });

  it('may be any provider, and make the key scoped', () => {
    const User = valueToken('user', { default: fromScope() });
    const Sign = token('sign', {
      default: injected({ user: User }, ({ user }, next, text) => `${next(text)} from ${user}`),
    });
    const app = createContainer().wrap(Greet, Sign);
    expect(app.createScope().provide(User, 'Bo').call(Greet, 'hi')).to.equal('hi from Bo');
    expect(app.with(Sign, tag('fake')).call(Greet, 'hi')).to.equal('fake(hi)');
  });

  it('needs a key that something provides', () => {
    const app = createContainer();

    refuses(() => app.wrap(token('bare'), tag('a')).validate(), 'INVALID_WIRING', '"bare"');
  });
});
