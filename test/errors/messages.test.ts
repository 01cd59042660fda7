import { CallwireError, createContainer, factory, MethodObject, option } from 'callwire';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

describe('a message', () => {
  const app = createContainer().registerAll({ deliver: () => 1, delivery: () => 1, id: () => 1 });

  it('belongs to an Error with a name, a code and a path', () => {
    const error = refuses(() => app.call('x'), 'UNKNOWN_NAME');
    expect(error)
      .to.be.instanceOf(Error)
      .and.deep.include({ name: CallwireError.name, path: ['x'] });
    expect(error.stack).to.match(/^CallwireError: Nothing is registered/);
  });

  it('suggests the nearest name, and none that is far off', () => {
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

  it('never shows what an object holds', () => {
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
});
