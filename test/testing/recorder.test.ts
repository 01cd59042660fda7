import { createContainer, factory, fromScope, injected, MethodObject, token } from 'callwire';
import { forbidden, recorder } from 'callwire/testing';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

describe('recorder and forbidden', () => {
  it('recorder lists the arguments of each call, and passes them to any callable', () => {
    const [silent, double] = [recorder(), recorder({ call: (n) => n * 2 })];
    expect([silent(1, 2), silent(), double(4)]).to.eql([undefined, undefined, 8]);
    expect([silent.calls, double.calls]).to.eql([[[1, 2], []], [[4]]]);
  });

  it('recorder of a method object with no collaborators can come from a scope or a factory', () => {
    const withFields = (fields) =>
      class extends MethodObject(fields) {
        call = () => 'pong';
      };
    const ping = recorder(withFields({}));
    const app = createContainer()
      .register('provided', fromScope())
      .register(
        'made',
        factory({}, () => recorder(ping)),
      );
    const scope = app.createScope().provide('provided', ping);
    expect([scope.call('provided'), app.call('made'), ping.calls]).to.eql([
      'pong',
      'pong',
      [[], []],
    ]);
    const needy = recorder(withFields({ other: token('other') }));
    refuses(() => app.createScope().provide('provided', needy), 'INVALID_DEFINITION', 'bypass');
  });

  it("recorder gives a method object or an injected function the container's collaborators", () => {
    const Notify = token('notify', { default: () => 'default' });
    const deliver = injected({ notify: Notify }, ({ notify }, to) => `${notify()} ${to}`);
    const app = createContainer()
      .register(Notify, () => 'registered')
      .register('handler', () => 'real');
    const fake = recorder(deliver);
    app.override('handler', fake);
    expect([
      app.call('handler', 1),
      app.with(Notify, () => 'fake').call('handler', 2),
      fake(3),
    ]).to.eql(['registered 1', 'fake 2', 'default 3']);
    expect([app.with(deliver, fake).call(deliver, 4), fake.calls]).to.eql([
      'registered 4',
      [[1], [2], [3], [4]],
    ]);
  });

  it('forbidden throws, and records the call in case the error is swallowed', () => {
    const fake = forbidden();
    refuses(() => fake('hello'), 'FORBIDDEN_CALL');
    expect(fake.calls).to.eql([['hello']]);
  });
});
