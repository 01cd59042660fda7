import {
  createContainer,
  factory,
  fromScope,
  MethodObject,
  group,
  injected,
  lazy,
  optional,
  token,
  valueToken,
} from 'callwire';
import { forbidden, isolate, recorder } from 'callwire/testing';
import { expect } from 'chai';
import { refuses, thrownBy } from '../support/errors.js';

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

describe('isolate', () => {
  const Deep = token('deep', { default: () => 'deep' });
  const Send = token('send', { default: injected({ deep: Deep }, ({ deep }) => deep()) });
  const Log = token('log');
  const needs = {
    send: Send,
    log: Log,
    port: valueToken('port', { default: 80 }),
    absent: optional(token('absent')),
    self: lazy(() => 'run'),
  };
  const app = createContainer()
    .register(
      'run',
      injected(needs, (collaborators) => collaborators),
    )
    .wrap('run', (next) => next());

  it('forbids, by name, each callable that the key needs directly', () => {
    const isolated = isolate(app, 'run');
    const { send, log, port, absent, self } = isolated.call('run');
    refuses(send, 'FORBIDDEN_CALL', '"send" was called', '.with(');
    refuses(log, 'FORBIDDEN_CALL', '"log"');
    expect([port, absent, self().port, isolated.call(Deep)]).to.eql([80, undefined, 80, 'deep']);
    expect(app.call(Send)).to.equal('deep');
  });

  it('lets with() supply a forbidden callable', () => {
    const { send, log } = isolate(app, 'run')
      .with(Send, () => 'sent')
      .call('run');
    expect(send()).to.equal('sent');
    refuses(log, 'FORBIDDEN_CALL');
  });

  it("forbids a group's members that are keys", () => {
    const All = group('all');
    const isolated = isolate(
      createContainer()
        .add(All, 'a', Send)
        .add(All, 'b', () => 1),
      All,
    );
    expect(thrownBy(() => isolated.call(All)).errors.map(({ path }) => path)).to.eql([['send']]);
  });

  it('needs a container, and a key that the container provides', () => {
    refuses(() => isolate(Send, Send), 'INVALID_ARGUMENTS', 'a container');
    refuses(() => isolate(app, Log), 'MISSING_BINDING');
    refuses(() => isolate(app, 'rum'), 'UNKNOWN_NAME', '"run"');
  });
});
