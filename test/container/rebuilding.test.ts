// Which changes give a consumer a new instance, and which lead back to the one that it had.
import { createContainer, factory, injected, lazy, optional, token, valueToken } from 'callwire';
import { current } from 'callwire/context';
import { expect } from 'chai';

const holding = (needs, options) => factory(needs, (inputs) => ({ ...inputs }), options);
const User = valueToken('user');

describe('an instance that needs an alias', () => {
  const [Real, Other] = ['real', 'other'].map((name) =>
    valueToken(name, { default: factory({}, () => ({ name })) }),
  );
  const Alias = valueToken('alias', { default: Real });

  it('is kept when the alias is overridden with another alias of the same target, and rebuilt otherwise', () => {
    const app = createContainer().register(User, holding({ value: Alias }));
    const user = app.resolve(User);
    app.override(Alias, valueToken('longer', { default: Real }));
    expect(app.resolve(User)).to.equal(user);
    app.override(Alias, Other);
    expect(app.resolve(User).value.name).to.equal('other');
    app.restoreAll();
    app.override(Real, 'fake');
    expect(app.resolve(User).value).to.equal('fake');
  });

  it('of a callable or of current is kept when the target is faked, and rebuilt when the alias gets another target', () => {
    for (const aliasOf of [(key) => key, current]) {
      const [A, B] = ['a', 'b'].map((name) =>
        aliasOf === current
          ? valueToken(name, { default: name })
          : token(name, { default: () => name }),
      );
      const Held = valueToken('held', { default: aliasOf(A) });
      const app = createContainer().register(User, holding({ held: Held }));
      const user = app.resolve(User);
      app.override(A, aliasOf === current ? 'fake' : () => 'fake');
      expect([app.resolve(User) === user, user.held()]).to.eql([true, 'fake']);
      app.override(Held, aliasOf(B));
      expect(app.resolve(User).held()).to.equal('b');
    }
  });

  it('is rebuilt when a callable that was missing becomes available', () => {
    const Extra = token('extra');
    const app = createContainer().register(User, holding({ extra: optional(Extra), real: Real }));
    app.resolve(User);
    app.override(Extra, () => 'here');
    expect(app.resolve(User).extra()).to.equal('here');
  });
});

describe('a decorated instance', () => {
  const Label = valueToken('label', { default: 'real' });
  const Text = valueToken('text', { default: 'text' });
  const labelled = injected({ label: Label }, ({ label }, inner) => ({ label, inner }));
  const decorators = {
    'a factory': factory({ label: Label }, ({ label }) => (inner) => ({ label, inner })),
    'an injected function': labelled,
    'a token with middleware': token('decorate', { default: labelled }),
  };
  for (const [kind, decorator] of Object.entries(decorators)) {
    it(`by ${kind} is rebuilt when a value that the decorator needs is faked, and not for unrelated fakes`, () => {
      const app = createContainer().wrap(Text, decorator);
      if (decorator.kind === 'token') app.wrap(decorator, (next, inner) => next(inner));
      const first = app.resolve(Text);
      app.override(User, 'unrelated');
      expect(app.resolve(Text)).to.equal(first);
      const override = app.override(Label, 'fake');
      expect(app.resolve(Text)).to.eql({ label: 'fake', inner: 'text' });
      override.restore();
      expect(app.resolve(Text)).to.equal(first);
    });
  }

  it('is rebuilt for a fake of the decorator, but not for a fake of a callable that a factory calls', () => {
    const Decorate = token('decorate', { default: () => 'real' });
    const app = createContainer()
      .wrap(Text, Decorate)
      .register(User, holding({ text: Label, call: Decorate }));
    const [, user] = [app.resolve(Text), app.resolve(User)];
    app.override(Decorate, () => 'fake');
    expect([app.resolve(Text), app.resolve(User) === user]).to.eql(['fake', true]);
  });

  for (const lifetime of ['singleton', 'scoped']) {
    it(`that is ${lifetime} is not patched again after a fake that its decorator may have called is restored`, () => {
      const Log = token('log', { default: () => 'real' });
      const patch = injected({ log: Log }, (_, inner) => Object.assign(inner, { n: inner.n + 1 }));
      const app = createContainer()
        .register(
          User,
          factory({}, () => ({ n: 0 }), { lifetime }),
        )
        .wrap(User, patch);
      const scope = app.createScope();
      const override = app.override(Log, () => 'fake');
      scope.resolve(User);
      override.restore();
      expect(scope.resolve(User)).to.eql({ n: 1 });
    });
  }

  it('is rebuilt when a decorator that is a lazy alias gets another target', () => {
    const [First, Second] = ['first', 'second'].map((name) => token(name, { default: () => name }));
    const Decorate = token('decorate', { default: lazy(() => First) });
    const app = createContainer().wrap(Text, Decorate);
    const before = app.resolve(Text);
    app.override(
      Decorate,
      lazy(() => Second),
    );
    expect([before, app.resolve(Text)]).to.eql(['first', 'second']);
  });

  it('may have a decorator that lazily leads back to itself', () => {
    const Decorate = token('decorate', { default: (inner) => `${inner}!` });
    const again = lazy(() => Decorate);
    const app = createContainer()
      .wrap(
        Decorate,
        injected({ again }, (_, next, inner) => next(inner)),
      )
      .wrap(Text, Decorate);
    expect(app.resolve(Text)).to.equal('text!');
  });
});
