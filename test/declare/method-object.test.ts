import {
  createContainer,
  factory,
  injected,
  MethodObject,
  option,
  param,
  toFunction,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import * as v from 'valibot';
import { z } from 'zod';
import { refuses } from '../support/errors.js';

/** A method object that returns its fields and the arguments of its `call`. */
function echo(fields) {
  return class Echo extends MethodObject(fields) {
    call(...rest) {
      return rest.length > 0 ? { ...this, rest } : { ...this };
    }
  };
}

describe('a method object', () => {
  it('takes params by position, then options, then rest arguments', () => {
    const Echo = echo({ b: param().at(1), a: param(), c: option(), d: option().optional() });
    const expected = { a: 1, b: 2, c: 3, d: undefined, rest: [4, 5] };
    expect(Echo.call(1, 2, { c: 3 }, 4, 5)).to.eql(expected);
    expect(createContainer().call(Echo, 1, 2, { c: 3 }, 4, 5)).to.eql(expected);
  });

  it('has a fresh instance for each call, whose initialisers see the fields', () => {
    class Count extends MethodObject({ from: param() }) {
      next = this.from + 1;
      call() {
        return this.next++;
      }
    }
    expect([Count.call(1), Count.call(1)]).to.eql([2, 2]);
  });

  it('may call other method objects while it is being built', () => {
    const Inner = echo({ n: param() });
    class Outer extends MethodObject({ n: param() }) {
      constructor(...args) {
        const before = Inner.call('before');
        super(...args);
        this.seen = [before.n, this.n, Inner.call('after').n];
      }
      call() {
        return this.seen;
      }
    }
    expect(Outer.call('own')).to.eql(['before', 'own', 'after']);
  });

  it('runs a default for each call, seeing collaborators, params and earlier options', () => {
    const Echo = echo({
      first: option().default(() => []),
      sum: option().default((self) => self.rate + self.n + self.first.length),
      n: param(),
      rate: valueToken('rate', { default: 10 }),
    });
    expect(Echo.call(1, { first: [0, 0] }).sum).to.equal(13);
    expect(Echo.call(1).first).not.to.equal(Echo.call(1).first);
  });

  it('takes undefined as omitted, and null and false as values', () => {
    const Echo = echo({ flag: option().default(() => true) });
    const flags = [undefined, null, false].map((flag) => Echo.call({ flag }).flag);
    expect(flags).to.eql([true, null, false]);
  });

  it('reads no option from a prototype', () => {
    const Echo = echo({ toString: option().default(() => 'own'), admin: option().optional() });
    expect(Echo.call(Object.create({ admin: true }))).to.eql({ toString: 'own', admin: undefined });
  });

  it('does not mistake the index and array of map for options or for rest arguments', () => {
    const size = option().default(() => 'big');
    const map = (items, fields) => items.map(toFunction(echo(fields)));
    expect(map(['a'], { item: param(), size })).to.eql([{ item: 'a', size: 'big' }]);
    expect(map([{ size: 'small' }], { size })).to.eql([{ size: 'small' }]);
    expect(map(['a'], { item: param(), at: param().at(1), size })[0]).to.include({ at: 0 });
    expect(map(['a'], {})).to.eql([{}]);
  });

  it('without options, ignores surplus arguments that are not objects', () => {
    const Echo = echo({ n: param() });
    expect(Echo.call(1, 'surplus', 2)).to.eql({ n: 1 });
    expect(Echo.call(1, undefined, 2)).to.eql({ n: 1, rest: [2] });
    refuses(() => Echo.call(1, { x: 1 }), 'INVALID_ARGUMENTS', 'It accepts no options');
  });

  it('passes its fields to subclasses, and is untouched by extend', () => {
    const Base = echo({ a: param(), b: option().default(() => 'b') });
    const Wider = Base.extend({ b: option().default(() => 'new'), c: option() });
    expect(class extends Base {}.call(1)).to.eql({ a: 1, b: 'b' });
    expect(Wider.call(1, { c: 2 })).to.eql({ a: 1, b: 'new', c: 2 });
    expect(Base.call(1)).to.eql({ a: 1, b: 'b' });
    refuses(() => Base.extend({ other: param() }), 'INVALID_DEFINITION', 'both at position 0');
  });
});

describe('the collaborators of a method object', () => {
  const Notify = token('notify', { default: () => 'default' });
  class Deliver extends MethodObject({ notify: Notify }) {
    call() {
      return this.notify();
    }
  }

  it('are the defaults in a direct call, whatever any container has registered', () => {
    const app = createContainer().register(Notify, () => 'registered');
    expect([app.call(Deliver), Deliver.call()]).to.eql(['registered', 'default']);
  });

  it('can be replaced by keyword, and then the default is not built', () => {
    const Echo = echo({
      db: valueToken('db', { default: factory({}, () => expect.fail('It was built')) }),
      named: 'named',
    });
    const client = { call: () => 1 };
    expect(Echo.call({ db: client, named: 2 })).to.eql({ db: client, named: 2 });
    refuses(() => Deliver.call({ notify: 1 }), 'NOT_CALLABLE', 'Deliver → notify');
  });

  it('cannot be replaced through a function that came from a container', () => {
    const call = () => createContainer().call(Deliver, { notify: () => 'injected by a request' });
    refuses(call, 'INVALID_ARGUMENTS', 'unknown option "notify"', 'with() or override()');
  });

  it('may be different tokens with the same name when there is no container', () => {
    const Echo = echo({ a: valueToken('x', { default: 1 }), b: valueToken('x', { default: 2 }) });
    expect(Echo.call()).to.eql({ a: 1, b: 2 });
    refuses(() => createContainer().call(Echo), 'DUPLICATE', 'two different tokens');
  });

  it('give an error that says what to do when there is no default', () => {
    const { path } = refuses(() => echo({ db: token('db') }).call(), 'MISSING_BINDING', 'options');
    expect(path).to.eql(['Echo', 'db']);
  });

  it('are new for each call if they are transient', () => {
    let count = 0;
    const Id = valueToken('id', { default: factory({}, () => ++count, { lifetime: 'transient' }) });
    const Echo = echo({ id: Id });
    const idOf = injected({ id: Id }, ({ id }) => id);
    const [held, heldIdOf] = [Echo, idOf].map((key) => createContainer().resolve(key));
    expect([held().id, held().id, Echo.call().id, Echo.call().id]).to.eql([1, 2, 3, 4]);
    expect([heldIdOf(), heldIdOf(), idOf(), idOf()]).to.eql([5, 6, 7, 8]);
  });
});

describe('the type of a field', () => {
  const types = {
    zod: z.string().regex(/^\d+$/).transform(Number),
    valibot: v.pipe(v.string(), v.digits(), v.transform(Number)),
    'a function': (text) => Number(BigInt(text)),
  };
  for (const [name, type] of Object.entries(types)) {
    it(`checks and converts with ${name}, defaults too`, () => {
      const Echo = echo({
        a: param(type),
        b: option(type).default(() => '2'),
        c: option(type).optional(),
      });
      expect(Echo.call('1')).to.eql({ a: 1, b: 2, c: undefined });
      const error = refuses(() => Echo.call('1', { c: 'x' }), 'INVALID_ARGUMENTS', 'Echo: "c" is');
      expect(error.path).to.eql(['Echo', 'c']);
    });
  }

  it('gives the path of each issue, and shows only the first few issues', () => {
    const zod = echo({ order: param(z.object({ items: z.array(z.number()) })) });
    const valibot = echo({ order: param(v.object({ items: v.array(v.number()) })) });
    for (const Echo of [zod, valibot]) {
      const call = () => Echo.call({ items: Array(8).fill('x') });
      const error = refuses(call, 'INVALID_ARGUMENTS', '"order.items.4" is invalid', 'and 3 more');
      expect(error.cause).to.have.length(8);
    }
  });

  it('is refused if it is async and the call method is not async', () => {
    const valibot = v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    );
    for (const type of [valibot, async () => 1]) {
      refuses(
        () => createContainer().register('a', echo({ a: param(type) })),
        'INVALID_DEFINITION',
        'async call()',
      );
    }
    const Zod = echo({ a: param(z.string().refine(async () => true)) });
    refuses(() => Zod.call('x'), 'INVALID_DEFINITION', 'async schema', 'Echo → a');
    const Promising = echo({ a: param((id) => Promise.resolve(id)) });
    refuses(() => Promising.call('x'), 'INVALID_DEFINITION', 'async schema');
  });
});

describe('a method object refuses', () => {
  const declarations = [
    [{ a: param().default(() => 1) }, '"a" is a param, and a default on a param is not allowed'],
    [{ a: param().optional() }, 'an optional param is not supported'],
    [{ a: param(), b: param() }, '"b" and "a" are both at position 0'],
    [{ a: param(), b: param().at(2) }, 'no param is at position 1'],
    [{ a: param().at(-1) }, 'The position of "a"'],
    [{ a: param().at() }, 'The position of "a" must'],
    [{ a: option().at(1) }, 'no position'],
    [{ a: option().default(true) }, 'The default of "a" must be a function'],
    [{ call: option() }, '"call" would shadow'],
    [{ constructor: option() }, '"constructor" would shadow'],
    [{ a: undefined }, 'An import cycle is the usual cause'],
    [{ a: param }, 'must be param(), option() or a key'],
    [{ a: param('string') }, 'a Standard Schema or a function'],
    [{ a: param(undefined) }, 'The type of "a"'],
    [[param()], 'a record of fields'],
    [param(), 'must be a record of fields'],
  ];
  for (const [fields, advice] of declarations) {
    it(`at declaration: ${advice}`, () => {
      refuses(() => MethodObject(fields), 'INVALID_DEFINITION', advice);
    });
  }

  const Echo = echo({ a: param(), b: param().at(1), color: option() });
  const calls = [
    [[1], 'wrong number of arguments (given 1, expected 2). Pass the param "b"'],
    [[1, 2], 'the option "color" is missing'],
    [[1, 2, { colour: 1, x: 2 }], 'unknown options "colour", "x". It accepts "color". Did you'],
    [[1, 2, JSON.parse('{"__proto__": {}}')], 'unknown option "__proto__"'],
    [[1, 2, 'red'], 'Unexpected argument "red"'],
    [[1, 2, null], 'Unexpected argument null'],
    [[1, 2, ['red']], 'Unexpected argument an array'],
    [[1, 2, new Map()], 'Unexpected argument an instance of Map'],
  ];
  for (const [args, advice] of calls) {
    it(`at the call: ${advice}`, () => {
      refuses(() => Echo.call(...args), 'INVALID_ARGUMENTS', `Echo: ${advice}`);
      refuses(() => createContainer().call(Echo, ...args), 'INVALID_ARGUMENTS', `Echo: ${advice}`);
    });
  }

  it('new, a missing call method, and a static call without its class', () => {
    class Forgetful extends MethodObject({}) {}
    refuses(() => new Echo(), 'INVALID_DEFINITION', '"Echo" is a method object');
    refuses(() => Forgetful.call(), 'NOT_CALLABLE', '"Forgetful" defines no call method');
    refuses(() => [1].map(Echo.call), 'NOT_CALLABLE', 'toFunction(Class)');
  });
});
