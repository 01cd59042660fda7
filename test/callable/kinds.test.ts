import { deprecate } from 'node:util';
import { runInNewContext } from 'node:vm';
import {
  createContainer,
  injected,
  isCallable,
  method,
  MethodObject,
  option,
  param,
  send,
  toFunction,
  token,
} from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import ts from 'typescript';
import { refuses, thrownBy } from '../support/errors.js';
import * as GreeterModule from '../support/greeter-module.js';

class Greeter {
  greeting = 'Hello';
  call(name) {
    return `${this.greeting} ${name}`;
  }
}
class StaticGreeter {
  static greeting = 'Hello';
  static call(name) {
    return `${this.greeting} ${name}`;
  }
  constructor() {
    throw new Error('A class with a static call is never instantiated');
  }
}

function compiledToEs5(source) {
  const compilerOptions = { target: ts.ScriptTarget.ES5, ignoreDeprecations: '6.0' };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  expect(outputText).not.to.match(/\bclass \w/);
  return runInNewContext(`${outputText}; A`);
}

/** Each of these greets its argument. */
const kinds = {
  lambda: (name) => `Hello ${name}`,
  'function declaration': function greet(name) {
    return `Hello ${name}`;
  },
  'frozen function': Object.freeze(function (name) {
    return `Hello ${name}`;
  }),
  'bound function': new Greeter().call.bind(new Greeter()),
  'sinon stub': sinon.stub().callsFake((name) => `Hello ${name}`),
  'function from another realm': runInNewContext('(function (name) { return "Hello " + name })'),
  'bound method': method(new Greeter(), 'call'),
  'inherited method': method(new (class extends Greeter {})(), 'call'),
  'static method': method(StaticGreeter, 'call'),
  instance: new Greeter(),
  'object literal': { call: (name) => `Hello ${name}` },
  module: GreeterModule,
  'class with a static call': StaticGreeter,
  'class with an inherited static call': class extends StaticGreeter {},
  'static call from another realm': runInNewContext('(class{static call(n){return"Hello "+n}})'),
  'class with a call method': Greeter,
  'class with an inherited call method': class extends Greeter {},
  'class with an arrow field': class {
    call = (name) => `Hello ${name}`;
  },
  'minified class with an inherited field': runInNewContext(
    '(class extends class{call=n=>"Hello "+n}{})',
  ),
  'ES5 class': compiledToEs5('class A { hi = "Hello "; call(n) { return this.hi + n } }'),
  'ES5 class with a static': compiledToEs5('class A { static call(n) { return "Hello " + n } }'),
  'ES5 class with a field': compiledToEs5('class A { call = (n) => "Hello " + n }'),
  'ES5 subclass with an inherited field': compiledToEs5(
    'class B { call = (n) => "Hello " + n } class A extends B {}',
  ),
  'method object': class extends MethodObject({
    name: param(),
    greeting: option().default(() => 'Hello'),
  }) {
    call() {
      return `${this.greeting} ${this.name}`;
    }
  },
  'injected function': injected({}, (_, name) => `Hello ${name}`),
};

describe('every kind of callable', () => {
  for (const [kind, callable] of Object.entries(kinds)) {
    it(`${kind}: works as a function, a registration, a default and a fake`, () => {
      const Greet = token('greet', { default: () => 'real' });
      class Welcome extends MethodObject({ greet: Greet }) {
        call() {
          return this.greet('Ann');
        }
      }
      const overridden = createContainer();
      overridden.override(Greet, callable);

      expect(isCallable(callable)).to.equal(true);
      expect(['Ann', 'Bo'].map(toFunction(callable))).to.eql(['Hello Ann', 'Hello Bo']);
      expect([
        createContainer().register(Greet, callable).call(Welcome),
        ['Ann'].map(createContainer().register('greet', callable).resolve('greet'))[0],
        createContainer().call(token('greet', { default: callable }), 'Ann'),
        createContainer().with(Greet, callable).call(Welcome),
        overridden.call(Welcome),
        Welcome.call({ greet: callable }),
      ]).to.eql(Array(6).fill('Hello Ann'));
    });
  }

  it('passes arguments, results and errors through untouched', async () => {
    const value = {};
    const app = createContainer().registerAll({
      echo: (...args) => args,
      later: async () => value,
      *generate() {
        yield value;
      },
      fail() {
        throw value;
      },
    });
    expect(app.call('echo', value, undefined)).to.have.ordered.members([value, undefined]);
    expect(await app.call('later')).to.equal(value);
    expect([...app.call('generate')]).to.have.members([value]);
    expect(thrownBy(() => app.call('fail'))).to.equal(value);
  });

  it('treats a deprecated function and an ES5 generator as functions, although each inherits like a subclass', () => {
    const GeneratorFunction = Object.assign(function () {}, {
      prototype: { [Symbol.toStringTag]: 'Generator' },
    });
    const generator = Object.setPrototypeOf(function () {}, GeneratorFunction);
    generator.prototype = Object.create(GeneratorFunction.prototype);
    for (const fn of [deprecate(function () {}, 'Old'), deprecate(() => 1, 'Old'), generator])
      expect(toFunction(fn)).to.equal(fn);
  });

  it('calls built-ins such as Number, although they have a prototype', () => {
    expect(toFunction(Number)('12')).to.equal(12);
  });

  it('builds a class once, and only when it is first needed', () => {
    let built = 0;
    class Counter {
      count = 0 * ++built;
      call = () => ++this.count;
    }
    expect(isCallable(Counter)).to.equal(true);
    const count = toFunction(Counter);
    const app = createContainer().register('count', Counter).validate();
    expect(built).to.equal(0);
    expect([count(), count(), app.call('count'), app.call('count')]).to.eql([1, 2, 1, 2]);
    expect(built).to.equal(2);
  });
});

describe('a value that is not callable', () => {
  const others = [
    [42, 'got 42'],
    ['deliver', 'got "deliver"'],
    [null, 'got null'],
    [undefined, 'import cycle'],
    [{ call: 1 }, "method(object, 'name')"],
    [Promise.resolve(), 'Await it'],
    [new Date(), 'an instance of Date'],
    [class Mailer {}, 'the class Mailer, which has no call method'],
    [compiledToEs5('class A { run() { return this.run.call(this) } }'), 'the class A'],
    [runInNewContext('(class Far {})'), 'the class Far'],
  ];
  for (const [value, advice] of others) {
    it(`is refused: ${advice}`, () => {
      expect(isCallable(value)).to.equal(false);
      refuses(() => toFunction(value), 'NOT_CALLABLE', advice);
      refuses(() => token('t', { default: value }), 'NOT_CALLABLE', '"t"', advice);
      refuses(() => createContainer().register('t', value), 'NOT_CALLABLE', '"t"', advice);
    });
  }

  it('refuses a class whose constructor needs arguments that nobody declared', () => {
    class Sms extends Greeter {
      constructor(account) {
        super();
        this.account = account;
      }
    }
    const advice = 'construct(Sms, { args: [...] })';
    refuses(() => toFunction(Sms), 'INVALID_DEFINITION', advice);
    refuses(() => createContainer().register('sms', Sms), 'INVALID_DEFINITION', advice);
  });
});

describe('method and send', () => {
  it('send calls a method of its first argument', () => {
    expect(send('padStart')('7', 3, '0')).to.equal('007');
  });

  it('looks a method up at each call', () => {
    const mailer = { send: () => 'old' };
    const sendMail = method(mailer, 'send');
    mailer.send = () => 'new';
    expect(sendMail()).to.equal('new');
  });

  it('suggests the nearest method, and runs no getter to find it', () => {
    const mailer = {
      deliver: () => 'sent',
      get secret() {
        throw new Error('A getter ran');
      },
    };
    refuses(() => method(mailer, 'delivr'), 'NOT_CALLABLE', 'Did you mean "deliver"?');
    refuses(() => send('delivr')(mailer), 'NOT_CALLABLE', 'Did you mean "deliver"?');
    refuses(() => send('deliver')(undefined), 'NOT_CALLABLE', 'on undefined');
    refuses(() => method(mailer, mailer.deliver), 'INVALID_DEFINITION', "a method's name");
  });
});
