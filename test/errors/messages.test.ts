import {
  CallwireError,
  createContainer,
  factory,
  MethodObject,
  objectToken,
  option,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { refuses, thrownBy } from '../support/errors.js';

describe('a message', () => {
  const app = createContainer().registerAll({ deliver: () => 1, delivery: () => 1, id: () => 1 });

  it('belongs to an Error with a name, a code and a path', () => {
    const error = refuses(() => app.call('x'), 'UNKNOWN_NAME');
    expect(error)
      .to.be.instanceOf(Error)
      .and.deep.include({ name: CallwireError.name, path: ['x'] });
    expect(error.stack).to.match(/^CallwireError: Nothing is registered/);
  });

  it('suggests the nearest name, but not a name that is very different', () => {
    const advice = (name) => refuses(() => app.call(name), 'UNKNOWN_NAME').message;
    expect(advice('delivry')).to.include('"delivery"');
    expect(advice('DELIVER')).to.include('"deliver"');
    for (const name of ['x', 'up', 'receipt']) expect(advice(name)).not.to.include('Did you mean');
  });

  it('shortens long text and long lists', () => {
    class Few extends MethodObject({ a: option() }) {}
    const many = Object.fromEntries(Array.from({ length: 500 }, (_, i) => [`key${i}`, i]));
    expect(refuses(() => app.call('x'.repeat(1e6)), 'UNKNOWN_NAME').message).length.below(200);
    refuses(() => Few.call(many), 'INVALID_ARGUMENTS', 'and 488 more');
  });

  it('keeps control characters as text', () => {
    refuses(() => app.call('a"\n\u001b[2J'), 'UNKNOWN_NAME', String.raw`"a\"\n\u001b[2J"`);
  });

  it('shows a cause of several lines as lines, indented', () => {
    const throwing = (message) => factory({}, () => expect.fail(message));
    const messageFor = (text) =>
      refuses(() => app.with('id', throwing(text)).call('id'), 'BUILD_FAILED').message;
    expect(messageFor('[\r\n\t"PORT"\u001b\n]\n')).to.include(
      'failed: [\n      "PORT"\\u001b\n    ]\n  The original',
    );
    expect(messageFor('line\n'.repeat(1000)).split('\n')).to.have.length(42);
  });

  it('advises lazy for a cycle only where lazy would be accepted', () => {
    const adviceFor = (declareA, declareB) => {
      const [A, B] = [declareA('a'), declareB('b')];
      const cyclic = createContainer()
        .register(
          A,
          factory({ B }, () => 1),
        )
        .register(
          B,
          factory({ A }, () => 1),
        );
      return refuses(() => cyclic.resolve(A), 'CYCLE').message;
    };
    expect(adviceFor(valueToken, valueToken)).to.include('a third key').and.not.include('lazy(');
    expect(
      [adviceFor(valueToken, token), adviceFor(objectToken, valueToken)].every((text) =>
        text.includes('lazy('),
      ),
    ).to.equal(true);
  });

  it('never shows the contents of an object', () => {
    const secret = Object.assign(Object.create(null), { password: 'hunter2' });
    const throwing = factory({}, () => {
      throw secret;
    });
    const errors = [
      refuses(() => app.resolve(secret), 'INVALID_ARGUMENTS', 'an object'),
      refuses(() => app.with('id', [secret]), 'NOT_CALLABLE', 'an array'),
      refuses(() => app.with('id', throwing).call('id'), 'BUILD_FAILED', 'an object'),
    ];
    for (const { message } of errors) expect(message).not.to.include('hunter2');
  });

  it('suggests a name only for the 20 unknown names that it shows', () => {
    const app = createContainer();
    for (let i = 10; i < 32; i++)
      app.register(
        `name ${i}`,
        factory({ a: `nmae ${i}` }, () => 1),
      );
    const { problems } = refuses(() => app.validate(), 'INVALID_WIRING');
    expect(problems.filter(({ message }) => message.includes('Did you mean'))).to.have.length(20);
  });

  it('from validate gives the same advice for a missing token as resolve does', () => {
    const app = createContainer().register(
      'send',
      factory({ url: valueToken('url') }, () => () => 1),
    );
    const { message } = refuses(() => app.resolve('send'), 'MISSING_BINDING');
    expect(thrownBy(() => app.validate()).message).to.include(message.split('\n')[0]);
  });
});
