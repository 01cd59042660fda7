import {
  createContainer,
  group,
  injected,
  lazy,
  method,
  objectToken,
  optional,
  token,
  valueToken,
} from 'callwire';
import { isolate } from 'callwire/testing';
import { expect } from 'chai';
import { refuses, thrownBy } from '../support/errors.js';

const Send = token('send', { default: () => 'real' });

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

describe('isolate', () => {
  const Log = token('log', { default: () => 'logged' });

  it("runs middleware that is an injected function, and forbids that middleware's needs", () => {
    const app = createContainer().wrap(
      Send,
      injected({ log: Log }, ({ log }, next) => `${log()} ${next()}`),
    );
    refuses(() => isolate(app, Send).call(Send), 'FORBIDDEN_CALL', '"log" was called');
    expect(
      isolate(app, Send)
        .with(Log, () => 'fake')
        .call(Send),
    ).to.equal('fake real');
  });

  it('forbids a method of a key until its object, or that method, is supplied', () => {
    const Users = objectToken('users', { default: { find: () => 'real' } });
    const show = injected({ find: method(Users, 'find') }, ({ find }) => find());
    const isolated = isolate(createContainer(), show);
    refuses(() => isolated.call(show), 'FORBIDDEN_CALL', '"users.find"');
    const supplied = [
      isolated.with(Users, { find: () => 'fake' }),
      isolated.with(method(Users, 'find'), () => 'fake'),
    ];
    expect(supplied.map((app) => app.call(show))).to.eql(['fake', 'fake']);
  });

  it('forbids middleware that is a token, by its name', () => {
    refuses(
      () => isolate(createContainer().wrap(Send, Log), Send).call(Send),
      'FORBIDDEN_CALL',
      '"log"',
    );
  });

  it('names an injected lambda by the field or the member that holds it', () => {
    const lambda = injected({}, () => 1);
    const outer = injected({ findUser: lambda }, ({ findUser }) => findUser());
    refuses(() => isolate(createContainer(), outer).call(outer), 'FORBIDDEN_CALL', '"findUser"');
    const All = group('all');
    expect(() => isolate(createContainer().add(All, 'audit', lambda), All).call(All))
      .to.throw(AggregateError)
      .with.nested.property('errors[0].message')
      .that.includes('"audit" was called');
  });
});
