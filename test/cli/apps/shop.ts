import { createContainer, factory, group, MethodObject, option, param, valueToken } from 'callwire';

export const closed = [];

const Rate = valueToken('rate');
const Ledger = valueToken('ledger');

class Tax extends MethodObject({
  price: param(),
  region: option(),
  round: option().optional(),
  rate: Rate,
  ledger: Ledger,
}) {
  call(...rest) {
    return { tax: this.price * this.rate, region: this.region, rest };
  }
}

const fail = (message) => () => {
  throw new Error(message);
};

export default async () =>
  createContainer()
    .register('tax', Tax)
    .wrap('tax', (next, ...args) => next(...args))
    .register(
      Rate,
      factory({}, async () => 0.5, { dispose: () => closed.push('rate') }),
    )
    .register(
      Ledger,
      factory({}, () => [], { lifetime: 'scoped', dispose: () => closed.push('ledger') }),
    )
    .add(group('audits'), 'first', () => 1)
    .registerAll({
      echo: async (...args) => args,
      first: (value) => value,
      unusual: () => new Map([[1, 2n]]),
      unbuildable: factory({}, fail('no disk')),
      explode: factory({}, () => fail('boom'), { dispose: fail('stuck') }),
    });
