import {
  createContainer,
  factory,
  injected,
  MethodObject,
  option,
  param,
  send,
  Service,
  toFunction,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import sinon from 'sinon';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { turn } from '../support/async.js';
import { refuses, rejectionOf, rejects } from '../support/errors.js';

const echo = (fields) =>
  class Echo extends MethodObject(fields) {
    call() {
      return { ...this };
    }
  };
const asyncEcho = (fields) =>
  class Echo extends MethodObject(fields) {
    async call() {
      return { ...this };
    }
  };

describe("a schema's own default or optionality", () => {
  const withDefault = [z.number().default(10), z3.number().default(10), v.optional(v.number(), 10)];

  it('is respected, with or without optional()', () => {
    for (const schema of withDefault) {
      const Echo = echo({
        a: option(schema),
        b: option(schema).optional(),
        c: option(schema).default(() => 1),
      });
      expect([Echo.call(), Echo.call({ a: 2 }).a]).to.eql([{ a: 10, b: 10, c: 1 }, 2]);
    }
    const Echo = echo({ a: option(z.string().optional()), b: option(z.string()) });
    expect(Echo.call({ b: '' })).to.eql({ a: undefined, b: '' });
    expect(
      createContainer()
        .register(Echo)
        .graph()
        .nodes[0].options.map(({ required }) => required),
    ).to.eql([false, true]);
  });

  it('is not inferred for a schema that converts any input', () => {
    for (const schema of [
      z.coerce.string(),
      z.coerce.boolean(),
      z3.coerce.boolean(),
      z3.any(),
      v.unknown(),
      z.preprocess((text) => text === 'true', z.boolean()),
      z.preprocess((text) => text === 'true', z.boolean()).nullable(),
      z3.preprocess((text) => text === 'true', z3.boolean()),
      z.transform((text) => text === 'true'),
      z3.any().transform(Boolean),
      z3.custom().transform(Boolean),
      z.preprocess((text) => text === 'true', z.boolean().catch(true)),
      z3.coerce.string().catch('none'),
      z.union([z.number(), z.coerce.boolean()]),
      v.pipe(
        v.custom(() => true),
        v.transform(Boolean),
      ),
      v.pipe(v.optional(v.string()), v.transform(String)),
      String,
    ]) {
      expect(echo({ a: option(schema).optional() }).call()).to.eql({ a: undefined });
      refuses(() => echo({ a: option(schema) }).call(), 'INVALID_ARGUMENTS', '"a" is missing');
    }
  });
});

describe('an option that is omitted', () => {
  const isTrue = (text) => text === 'true';
  const length = async (text) => text.length;
  const omitted = (schema) => echo({ a: option(schema) }).call().a;

  it('stays undefined under an optional schema, whatever a preprocessor would make of it', () => {
    for (const zod of [z, z3]) {
      for (const schema of [
        zod.preprocess(isTrue, zod.boolean().optional()),
        zod.preprocess(isTrue, zod.boolean().optional()).nullable(),
        zod.preprocess(isTrue, zod.boolean()).optional(),
        zod.union([zod.string(), zod.undefined()]),
        zod.lazy(() => zod.string().nullish()),
        zod.literal(undefined),
      ]) {
        expect(omitted(schema)).to.equal(undefined);
      }
    }
    expect([v.nullish(v.string()), v.union([v.string(), v.undefined()])].map(omitted)).to.eql([
      undefined,
      undefined,
    ]);
  });

  it('gets a default that is declared at any stage of its schema', () => {
    for (const zod of [z, z3]) {
      const schemas = [
        zod.preprocess(isTrue, zod.boolean().default(true)),
        zod.string().default('1').transform(Number).readonly(),
        zod.number().default(2).brand().nullable(),
        zod.string().default('3').pipe(zod.coerce.number()),
        zod.string().default('undefined'),
      ];
      expect(schemas.map(omitted)).to.eql([true, 1, 2, 3, 'undefined']);
    }
    expect(omitted(v.nullable(v.optional(v.number(), () => 4)))).to.equal(4);
  });

  it("gets its schema's fallback, unless the option itself is optional", () => {
    const blankToNothing = (text) => text || undefined;
    for (const schema of [
      ...[z, z3].flatMap((zod) => [
        zod.number().catch(7),
        zod.coerce.number().catch(() => 7),
        zod.string().catch('7').transform(Number),
        zod.preprocess(blankToNothing, zod.number().catch(7)),
        zod.preprocess(Number, zod.number()).catch(7),
        zod.string().transform(length).catch(7),
      ]),
      v.fallback(v.number(), 7),
      v.pipe(v.fallback(v.string(), '7'), v.transform(Number)),
    ]) {
      expect(omitted(schema)).to.equal(7);
      expect(echo({ a: option(schema).optional() }).call()).to.eql({ a: undefined });
    }
  });

  it('stays undefined under a schema that takes undefined and gives it back', () => {
    const maybeText = (value) => value === undefined || typeof value === 'string';
    for (const schema of [
      v.custom(maybeText),
      v.intersect([v.optional(v.string()), v.nullish(v.string())]),
      v.exactOptional(v.custom(maybeText)),
      z3.intersection(z3.string().optional(), z3.string().nullish()),
    ]) {
      expect(omitted(schema)).to.equal(undefined);
    }
    refuses(() => omitted(v.custom((value) => value.length > 0)), 'INVALID_ARGUMENTS', 'missing');
  });

  it('gets the fallback of an async schema, and is missing if that schema fails', async () => {
    const call = (schema) => asyncEcho({ a: option(schema) }).call();
    expect(await call(v.fallbackAsync(v.number(), async () => 7))).to.eql({ a: 7 });
    expect(await call(z.string().catch('seven').transform(length))).to.eql({ a: 5 });
    await rejects(call(v.fallbackAsync(v.customAsync(length), 7)), 'INVALID_ARGUMENTS', 'missing');
  });

  const inZod = (schemasOf) => [z, z3].flatMap(schemasOf);
  function expectMissingAtOnce(schemas) {
    for (const schema of schemas) {
      for (const make of schema.async ? [asyncEcho] : [echo, asyncEcho]) {
        const Echo = make({ a: option(schema) });
        refuses(() => Echo.call(), 'INVALID_ARGUMENTS', '"a" is missing');
        expect(createContainer().register(Echo).graph().nodes[0].options[0].required).to.equal(
          true,
        );
      }
    }
  }

  it('is missing at once, and reaches no callback that might be async, without a fallback', () => {
    const callback = sinon.spy();
    expectMissingAtOnce([
      ...inZod((zod) => [
        zod.preprocess(callback, zod.string()),
        zod.preprocess(callback, zod.string()).nullable(),
        zod.custom(callback),
        zod.any().refine(callback),
        zod.unknown().transform(callback),
        zod.union([zod.string(), zod.lazy(() => zod.preprocess(callback, zod.number()))]),
        zod.intersection(zod.string().optional(), zod.custom(callback)),
      ]),
      z.transform(callback),
      v.customAsync(callback),
      v.unionAsync([v.string(), v.number()]),
      v.nullableAsync(v.string()),
      v.pipeAsync(v.custom(callback), v.checkAsync(callback)),
    ]);
    expect(callback.callCount).to.equal(0);
  });

  it('leaves no rejection unhandled', async () => {
    const rejections = [];
    const keep = (reason) => rejections.push(reason);
    process.prependListener('unhandledRejection', keep);
    try {
      expectMissingAtOnce([
        ...inZod((zod) => [
          zod.preprocess(length, zod.number()),
          zod.preprocess(length, zod.number()).catch(7),
          zod.preprocess(length, zod.number().catch(7)),
          zod.custom(length).catch(7),
          zod.any().refine(length).catch(7),
          zod.custom().refine(length).catch(7),
          zod.unknown().transform(length).catch(7),
          zod.intersection(zod.string(), zod.custom(length)).catch(7),
        ]),
        z.transform(length).catch(7),
        v.pipe(
          v.custom(() => true),
          v.transform(length),
        ),
      ]);
      await turn();
    } finally {
      process.off('unhandledRejection', keep);
    }
    expect(rejections).to.eql([]);
  });

  it("is not put through yup's transforms", async () => {
    const flag = yup.boolean().transform((_, text) => isTrue(text));
    const Echo = asyncEcho({ a: option(flag), b: option(flag.required()).optional() });
    expect(await Echo.call()).to.eql({ a: undefined, b: undefined });
  });
});

describe('a transform that throws', () => {
  const schemas = [
    z.string().transform((text) => JSON.parse(text)),
    z3.string().transform((text) => JSON.parse(text)),
    v.pipe(v.string(), v.transform(JSON.parse)),
  ];

  it('makes the argument invalid, synchronously', () => {
    for (const schema of schemas) {
      for (const Echo of [echo, asyncEcho].map((make) => make({ a: param(schema) }))) {
        expect(
          refuses(() => Echo.call('['), 'INVALID_ARGUMENTS', '"a" is invalid').cause,
        ).to.be.instanceOf(SyntaxError);
      }
    }
  });
});

describe('a method object whose call is async', () => {
  const isFree = async (name) => (await turn(), name !== 'taken');
  const types = {
    zod: z.string().refine(isFree),
    valibot: v.pipeAsync(v.string(), v.checkAsync(isFree)),
    yup: yup.string().required().test(isFree),
    'a function': async (name) => ((await isFree(name)) ? name : JSON.parse('{')),
  };
  for (const [library, type] of Object.entries(types)) {
    it(`awaits ${library}, for params, options and defaults`, async () => {
      const compute = sinon.spy((self) => `${self.a}${self.c}`);
      const Echo = asyncEcho({ a: param(type), b: option(type).default(compute), c: option(type) });
      expect(await createContainer().call(Echo, 'a', { c: 'c' })).to.eql({
        a: 'a',
        b: 'ac',
        c: 'c',
      });
      expect(compute.callCount).to.equal(1);
      const { issues } = await rejects(
        Echo.call('taken', { b: 'taken' }),
        'INVALID_ARGUMENTS',
        '"c" is missing',
      );
      expect(issues.map(({ path }) => path)).to.eql([['a'], ['b'], ['c']]);
    });
  }

  it("takes an async schema's default, also with call as an arrow field", async () => {
    class Page extends MethodObject({ size: option(yup.number().default(10)) }) {
      call = async () => this.size;
    }
    expect(await Page.call()).to.equal(10);
  });

  it('tells a check that itself failed from a value that is invalid', async () => {
    const down = new Error('database is down');
    const check = sinon.stub().resolves(true);
    const Echo = asyncEcho({
      a: param(
        z
          .string()
          .transform((text) => JSON.parse(text))
          .refine(check),
      ),
    });
    expect(await Echo.call('1')).to.eql({ a: 1 });
    await rejects(Echo.call('['), 'INVALID_ARGUMENTS');
    check.rejects(down);
    expect(await rejectionOf(Echo.call('1'))).to.equal(down);
  });

  it('is required for an async schema, so a Service refuses such a schema', () => {
    class Page extends Service({ size: option(yup.number()) }) {}
    refuses(() => new Page({ size: 1 }), 'INVALID_DEFINITION', 'async call()');
  });
});

describe('bad arguments', () => {
  it('are all reported in one error, with the path and the cause of the first', () => {
    const Echo = echo({
      id: param(z.number()),
      order: option(z.object({ items: z.array(z.number()) })),
      when: option(),
      big: option(BigInt),
    });
    const error = refuses(
      () => Echo.call('x', { order: { items: [1, 'x'] }, big: 'x' }),
      'INVALID_ARGUMENTS',
      '"id"',
      '"order.items.1"',
      '"when" is missing',
      '"big"',
    );
    expect([error.path, error.cause[0].expected]).to.eql([['Echo', 'id'], 'number']);
    expect(JSON.parse(JSON.stringify(error.issues))).to.eql([
      { path: ['id'], message: 'Invalid input: expected number, received string' },
      { path: ['order', 'items', 1], message: 'Invalid input: expected number, received string' },
      { path: ['when'], message: 'the option "when" is missing. Pass it in the options.' },
      { path: ['big'], message: 'Cannot convert x to a BigInt' },
    ]);
    const { path, issues } = refuses(() => Echo.call('x', { a: 1, b: 2 }), 'INVALID_ARGUMENTS');
    expect([path, issues.map((issue) => issue.path.join())]).to.eql([
      ['Echo', 'a'],
      ['a', 'b', 'id', 'order', 'when', 'big'],
    ]);
    expect(refuses(() => Echo.call(1, 'x'), 'INVALID_ARGUMENTS').issues[0].path).to.eql([]);
  });
});

describe('a default', () => {
  const Base = echo({
    limit: option().default(() => 10),
    offset: option().default((self) => self.limit + 1),
  });
  const limit = option().default((self) => self.pages * 2);

  it('sees every argument that the caller passed, wherever the default is declared', () => {
    expect(echo({ limit, pages: option() }).call({ pages: 3 })).to.eql({ limit: 6, pages: 3 });
    expect(Base.extend({ pages: option(), limit }).call({ pages: 3 })).to.eql({
      limit: 6,
      offset: 7,
      pages: 3,
    });
  });

  it('sees the defaults written before it, in its class and in those that it extends', () => {
    const Paged = Base.extend({ pages: option().default(() => 4), limit });
    expect(Paged.extend({ extra: option().optional() }).call()).to.eql({
      limit: 8,
      offset: 9,
      pages: 4,
      extra: undefined,
    });
  });
});

describe('input that could be silently dropped:', () => {
  it('options are read from getters on the class of the options object', () => {
    class Settings {
      #dry = true;
      get dryRun() {
        return this.#dry;
      }
    }
    const Echo = echo({ dryRun: option().default(() => false), valueOf: option().optional() });
    expect(Echo.call(new (class extends Settings {})())).to.eql({
      dryRun: true,
      valueOf: undefined,
    });
  });

  it('a need with a symbol key is injected, and an argument with a symbol key is refused', () => {
    const [port, Port] = [Symbol('port'), valueToken('port', { default: 80 })];
    const Made = valueToken('made', { default: factory({ [port]: Port }, (needs) => needs[port]) });
    const Echo = echo({ [port]: Port });
    expect([
      createContainer().resolve(Made),
      injected({ [port]: Port }, (n) => n[port])(),
      Echo.call()[port],
      Echo.call({ [port]: 1 })[port],
    ]).to.eql([80, 80, 80, 1]);
    refuses(() => echo({ [port]: option() }), 'INVALID_DEFINITION', 'must be a string');
  });

  it('a class is refused as a type, unless it converts a value when called without new', () => {
    for (const Class of [Date, Array, Map, URL])
      refuses(() => echo({ a: param(Class) }), 'INVALID_DEFINITION', `new ${Class.name}(x)`);
    expect(echo({ a: param(RegExp) }).call('x').a).to.eql(/x/);
  });
});

describe("a subclass's own static call", () => {
  const Notify = token('notify', { default: () => 'default' });
  class Deliver extends MethodObject({ to: param(), notify: Notify }) {
    call() {
      return `${this.notify()} ${this.to}`;
    }
  }
  const app = createContainer().register(Notify, () => 'registered');

  it("runs in a container too, with the container's collaborators, even after an await", async () => {
    class Loud extends Deliver {
      static async call(to) {
        await turn();
        return `${this.name}: ${super.call(to.toUpperCase())}`;
      }
    }
    expect(await Promise.all([app.call(Loud, 'a'), Loud.call('b')])).to.eql([
      'Loud: registered A',
      'Loud: default B',
    ]);
  });

  it("may pass its own class to the container's call", () => {
    class ByThis extends Deliver {
      static call(to) {
        return app.call(this, to);
      }
    }
    class ByName extends Deliver {
      static call = (to) => app.call(ByName, to);
    }
    expect([ByThis.call('a'), app.call(ByThis, 'b'), ByName.call('c')]).to.eql([
      'registered a',
      'registered b',
      'registered c',
    ]);
  });
});

describe('the index and collection arguments that map and similar methods pass', () => {
  it('do not reach the method of send', () => {
    expect([1.234, 2.345].map(send('toFixed'))).to.eql(['1', '2']);
    expect([[1], [2], [3]].reduce(send('concat'))).to.eql([1, 2, 3]);
    const close = sinon.spy();
    for (const all of [new Set([{ close }]), new Map([['a', { close }]])])
      all.forEach(send('close'));
    expect([close.args, send('concat')([1], 2, [3])]).to.eql([
      [[], []],
      [1, 2, 3],
    ]);
  });

  it('are not mistakenly detected in four real arguments that end with a set or a map', () => {
    const user = { grant: (...args) => args };
    for (const roles of [new Set(['admin']), new Map([['admin', 'admin']])]) {
      expect(send('grant')(user, 'admin', 'admin', roles)).to.eql(['admin', 'admin', roles]);
    }
  });

  it('are still dropped when middleware changes the item', async () => {
    const app = createContainer().register(
      'echo',
      echo({ n: param(), by: option().default(() => 1) }),
    );
    app
      .wrap('echo', async (next, n, ...rest) => (await turn(), next(n + 1, ...rest)))
      .wrap('echo', (next, n, ...rest) => next(n * 2, ...rest));
    expect(await Promise.all([1, 2].map(app.resolve('echo')))).to.eql([
      { n: 4, by: 1 },
      { n: 6, by: 1 },
    ]);
    refuses(
      () => toFunction(echo({ n: param(), by: option() }))(4, 0, [1]),
      'INVALID_ARGUMENTS',
      'Unexpected argument 0',
    );
  });
});
