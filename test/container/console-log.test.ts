import { inspect } from 'node:util';
import { createContainer, group, valueToken } from 'callwire';
import { expect } from 'chai';

describe('console.log of a container', () => {
  it('shows its names and classes, even once it is disposed', async () => {
    const app = createContainer()
      .register(valueToken('db'), {})
      .register(valueToken('port', { default: 80 }))
      .register('greet', () => 'hi')
      .add(group('all'), 'first', () => 1)
      .register(class Clock {});
    await app.dispose();
    expect(inspect(app)).to.equal("Container [ 'db', 'port', 'greet', 'all', [class Clock] ]");
  });
});
