import {
  createContainer,
  group,
  method,
  MethodObject,
  option,
  param,
  Service,
  toFunction,
  token,
} from 'callwire';
import { recorder } from 'callwire/testing';
import { expect } from 'chai';
import { refuses, thrownBy } from '../support/errors.js';
import * as Greeter from '../support/greeter-module.js';

describe('a worker that finds its user', () => {
  class User {
    static find(id) {
      return Object.assign(new this(), { id, from: 'the database' });
    }
  }
  const Finder = token('finder', { default: method(User, 'find') });
  class Worker extends Service({ userId: param(), finder: Finder }) {
    constructor(...args) {
      super(...args);
      this.user = this.finder(this.userId);
    }
  }

  it('uses the class method, or the lambda that a test passes', () => {
    expect(new Worker(7).user).to.be.instanceOf(User).and.include({ id: 7, from: 'the database' });
    const finder = (id) => ({ id, from: 'memory' });
    expect(new Worker(7, { finder }).user).to.eql({ id: 7, from: 'memory' });
  });
});

describe('a user that logs each contact', () => {
  class User extends Service({ logger: token('logger', { default: () => undefined }) }) {
    contacts = [];
    add(contact) {
      this.contacts.push(contact);
      this.logger(contact);
    }
  }

  it('has the same contacts with every kind of logger', () => {
    const log = [];
    class Audit {
      static write = (contact) => log.push(`static ${contact}`);
      write(contact) {
        log.push(`instance ${contact}`);
      }
    }
    const loggers = [
      undefined,
      (contact) => log.push(`lambda ${contact}`),
      method(new Audit(), 'write'),
      method(Audit, 'write'),
      { call: (contact) => log.push(`object ${contact}`) },
    ];
    for (const logger of loggers) {
      const user = new User({ logger });
      user.add('home');
      expect(user.contacts).to.eql(['home']);
    }
    expect(log).to.eql(['lambda home', 'instance home', 'static home', 'object home']);
  });
});

describe('a module as the callback of forEach', () => {
  it('is called through its call export, or through one of its methods', () => {
    const said = [];
    for (const callable of [Greeter, method(Greeter, 'shout')]) {
      const app = createContainer().register('greet', callable);
      app.wrap('greet', (next, ...args) => said.push(next(...args)));
      ['a', 'b', 'c'].forEach(app.resolve('greet'));
    }
    expect(said).to.eql(['Hello a', 'Hello b', 'Hello c', 'HELLO A', 'HELLO B', 'HELLO C']);
    expect(['a'].map(toFunction(Greeter))).to.eql(['Hello a']);
  });
});

describe('calculating tax', () => {
  const product = { name: 'bike', price: 50 };
  const taxWith = (fields) =>
    class CalculateTax extends MethodObject(fields) {
      call() {
        return this.dutyfree ? 0 : this.product.price / 10;
      }
    };

  it('takes the product as a param or as an option', () => {
    expect(taxWith({ product: param() }).call(product)).to.equal(5);
    expect(taxWith({ product: option() }).call({ product })).to.equal(5);
  });

  it('may require dutyfree', () => {
    const CalculateTax = taxWith({ product: param(), dutyfree: option() });
    expect(CalculateTax.call(product, { dutyfree: true })).to.equal(0);
    refuses(() => CalculateTax.call(product), 'INVALID_ARGUMENTS', 'CalculateTax', '"dutyfree"');
  });

  it('may default dutyfree to false', () => {
    const CalculateTax = taxWith({ product: param(), dutyfree: option().default(() => false) });
    expect(CalculateTax.call(product)).to.equal(5);
  });
});

describe('describing a shape', () => {
  class Describe extends MethodObject({
    shape: param(),
    color: option(),
    size: option().default(() => 'big'),
  }) {
    call(block) {
      return block(`${this.size} ${this.color} ${this.shape}`);
    }
  }

  it('passes its text to a block', () => {
    const shout = (text) => text.toUpperCase();
    expect(Describe.call('circle', { color: 'blue' }, shout)).to.equal('BIG BLUE CIRCLE');
  });

  it('refuses an extra option, a string for the options, and no shape', () => {
    const extra = { color: 'blue', ability: 'rolls' };
    refuses(
      () => Describe.call('circle', extra),
      'INVALID_ARGUMENTS',
      '"ability"',
      '"color", "size"',
    );
    refuses(
      () => Describe.call('circle', 'blue'),
      'INVALID_ARGUMENTS',
      'Unexpected argument "blue"',
    );
    refuses(() => Describe.call(), 'INVALID_ARGUMENTS', 'wrong number of arguments');
  });
});

describe('groups', () => {
  it('sum an object with call and a bound method', () => {
    const Numbers = group('numbers');
    const app = createContainer()
      .add(Numbers, 'object', { call: () => 29 })
      .add(Numbers, 'method', method([1, 2, 3], 'pop'));
    expect(Object.values(app.call(Numbers)).reduce((a, b) => a + b)).to.equal(32);
  });

  it('run the other observer, and roll back, when one throws', () => {
    const Delivered = group('package delivered');
    const [transaction, notifier] = [recorder(), recorder()];
    const app = createContainer()
      .add(Delivered, 'handler', (pkg) => pkg.sign())
      .add(Delivered, 'notifier', notifier)
      .wrap(Delivered, (next, pkg) => {
        try {
          transaction('commit', next(pkg));
        } catch (error) {
          transaction('rollback');
          throw error;
        }
      });
    app.call(Delivered, { sign: () => 'signed' });
    expect(thrownBy(() => app.call(Delivered, {})).errors).to.have.length(1);
    expect(notifier.calls).to.have.length(2);
    expect(transaction.calls.map(([outcome]) => outcome)).to.eql(['commit', 'rollback']);
  });
});
