import { inspect } from 'node:util';
import { createContainer, factory, group, valueToken } from 'callwire';
import { expect } from 'chai';

const Db = valueToken('db');
const Port = valueToken('port', { default: 80 });
const All = group('all');
const log = [];

const feature = () =>
  createContainer()
    .register(
      Db,
      factory({}, () => ({})),
    )
    .register(Port)
    .register('greet', () => 'hi')
    .wrap('greet', (next) => `${next()}!`)
    .add(All, 'first', () => 1)
    .onStart({}, () => void log.push('started'));

describe('console.log of a container', () => {
  it('shows its names and classes, even once it is disposed', async () => {
    const app = feature().register(class Clock {});
    await app.dispose();
    expect(inspect(app)).to.equal("Container [ 'db', 'port', 'greet', 'all', [class Clock] ]");
  });
});
