import { EventEmitter, once } from 'node:events';
import { inspect, promisify } from 'node:util';
import {
  createContainer,
  factory,
  fromScope,
  injected,
  lazy,
  MethodObject,
  objectToken,
  valueToken,
} from 'callwire';
import 'callwire/context';
import { partial, recorder, spy, stub } from 'callwire/testing';
import { expect } from 'chai';
import sinon from 'sinon';
import { turn } from '../support/async.js';
import { refuses, rejects } from '../support/errors.js';

class Counter {
  #count = 0;
  step = 1;
  add() {
    return (this.#count += this.step);
  }
  get count() {
    return this.#count;
  }
  set count(count) {
    this.#count = count;
  }
}
const Thing = objectToken('thing');
const wire = (provider) => {
  const app = createContainer().register(Thing, provider);
  return { app, standIn: app.resolve(Thing) };
};

describe('an objectToken', () => {
  it('takes an object, a class, an alias or a factory, also as a default', () => {
    const Other = valueToken('other', { default: new Counter() });
    for (const provider of [new Counter(), Counter, Other, factory({}, () => new Counter())]) {
      expect(wire(provider).standIn.add()).to.equal(1);
      expect(createContainer().resolve(objectToken('d', { default: provider }))).to.be.instanceOf(
        Counter,
      );
    }
  });

  it('lets a fake reach existing instances and held methods, and rebuilds nothing', () => {
    const Shop = valueToken('shop', { default: factory({ thing: Thing }, (needs) => needs) });
    const { app, standIn } = wire(Counter);
    const [shop, { add }] = [app.resolve(Shop), standIn];
    add();
    const override = app.override(Thing, { add: () => 'fake' });
    expect([shop.thing.add(), add(), shop.thing.step]).to.eql(['fake', 'fake', undefined]);
    expect(app.resolve(Shop)).to.equal(shop);
    expect(app.resolve(Thing).add).to.equal(add);
    override.restore();
    expect([shop.thing.add(), add()]).to.eql([2, 3]);
  });

  it('has a stand-in of its own in each scope, copy and transient', async () => {
    const counts = (...standIns) => standIns.map((each) => each.add());
    const build = (lifetime) =>
      createContainer().register(
        Thing,
        factory({}, () => new Counter(), { lifetime }),
      );
    const [scoped, transient, { app, standIn }] = [
      build('scoped'),
      build('transient'),
      wire(Counter),
    ];
    const [one, other] = [scoped.createScope(), scoped.createScope()];
    expect(counts(one.resolve(Thing), one.resolve(Thing), other.resolve(Thing))).to.eql([1, 2, 1]);
    const held = transient.resolve(Thing);
    expect(counts(held, held, transient.resolve(Thing))).to.eql([1, 2, 1]);
    expect(counts(standIn, app.with(Thing, Counter).resolve(Thing), standIn)).to.eql([1, 1, 2]);

    const { add } = one.resolve(Thing);
    await one.dispose();
    refuses(add, 'DISPOSED', '"thing"');
  });

  it('is supplied by a scope, and awaited from an async factory', async () => {
    const scope = createContainer().register(Thing, fromScope()).createScope();
    refuses(() => scope.provide(Thing, 1), 'INVALID_DEFINITION', 'must be an object');
    expect(scope.provide(Thing, new Counter()).resolve(Thing).add()).to.equal(1);
    const app = createContainer().register(
      Thing,
      factory({}, async () => new Counter()),
    );
    refuses(() => app.resolve(Thing), 'NOT_READY');
    expect((await app.resolveAsync(Thing)).add()).to.equal(1);
  });

  it('can be lazy, which breaks a cycle between two objects', () => {
    const Other = objectToken('other', {
      default: factory({ thing: lazy(() => Thing) }, ({ thing }) => ({ name: () => thing.own })),
    });
    const { standIn } = wire(factory({ other: Other }, ({ other }) => ({ own: 'me', other })));
    expect(standIn.other.name()).to.equal('me');
  });

  it('is a collaborator with no container, and can be replaced by keyword', () => {
    const Client = objectToken('client', { default: { call: () => 'default' } });
    class Ask extends MethodObject({ client: Client }) {
      call() {
        return this.client.call();
      }
    }
    expect([Ask.call(), Ask.call({ client: { call: () => 'given' } })]).to.eql([
      'default',
      'given',
    ]);
  });

  it('has the real object closed once, however its stand-in is passed on', async () => {
    const close = sinon.spy();
    const { app, standIn } = wire(factory({}, () => ({ [Symbol.dispose]: close })));
    for (const make of [() => standIn, () => Object.create(standIn)]) {
      await using scope = app.createScope();
      scope.resolve(
        valueToken(String(make), { default: factory({}, make, { lifetime: 'scoped' }) }),
      );
    }
    expect(close.callCount).to.equal(0);
    await app.dispose();
    expect(close.callCount).to.equal(1);
    refuses(() => standIn.anything, 'DISPOSED');
  });

  const others = [
    [42, 'valueToken()'],
    [null, 'got null'],
    [undefined, 'import cycle'],
    [() => ({}), 'use factory(needs, fn)'],
  ];
  for (const [value, advice] of others) {
    it(`refuses a value that is not an object, by any route: ${advice}`, () => {
      for (const provider of [
        value,
        factory({}, () => value),
        valueToken('v', { default: value }),
      ]) {
        refuses(() => wire(provider), 'INVALID_DEFINITION', '"thing" must be an object', advice);
      }
    });
  }

  it('refuses a promise, a call, and a class whose arguments nobody declared', async () => {
    refuses(() => wire(Promise.resolve({})), 'INVALID_DEFINITION', 'Await it');
    refuses(() => wire(URL), 'INVALID_DEFINITION', 'construct(URL, { args: [...] })');
    refuses(() => wire({}).app.call(Thing), 'NOT_CALLABLE', 'an objectToken', 'method(key, name)');
    const forgetful = createContainer().register(
      Thing,
      factory({}, async () => undefined),
    );
    await rejects(forgetful.start(), 'INVALID_DEFINITION', 'returns nothing');
  });
});

describe('a stand-in', () => {
  it('forwards reads, writes and reflection to the current object, and patches nothing', () => {
    const real = new Counter();
    const { app, standIn } = wire(real);
    Object.assign(standIn, { step: 5, count: 10, extra: 1 });
    delete standIn.extra;
    expect([standIn.add(), standIn.count, 'add' in standIn, 'extra' in standIn]).to.eql([
      15,
      15,
      true,
      false,
    ]);
    expect([Object.keys(standIn), { ...standIn }, JSON.stringify(standIn)]).to.eql([
      ['step'],
      { step: 5 },
      '{"step":5}',
    ]);
    expect([standIn instanceof Counter, standIn.constructor]).to.eql([true, Counter]);
    expect(inspect(standIn)).to.include('Counter { step: 5 }');
    expect(Reflect.ownKeys(real)).to.eql(['step']);

    app.override(Thing, { other: 1 });
    expect([standIn instanceof Counter, Object.keys(standIn), standIn.add]).to.eql([
      false,
      ['other'],
      undefined,
    ]);
  });

  it('stands for a frozen object, and cannot be frozen itself', () => {
    const { standIn } = wire(Object.freeze({ limit: 1, get: () => 2 }));
    expect([standIn.get(), Object.entries(standIn)[0]]).to.eql([2, ['limit', 1]]);
    expect(() => (standIn.limit = 3)).to.throw(TypeError);
    expect(() => Object.freeze(standIn)).to.throw(TypeError);
  });

  it('stands for a Map and an EventEmitter', async () => {
    const map = wire(Map).standIn;
    map.set('a', 1);
    expect([[...map], map.size, map instanceof Map]).to.eql([[['a', 1]], 1, true]);
    const emitter = wire(new EventEmitter()).standIn;
    const heard = once(emitter, 'ping');
    emitter.emit('ping', 1);
    expect([await heard, emitter.listenerCount('ping')]).to.eql([[1], 0]);
  });

  it("keeps a method's name, length and properties, and returns a class unwrapped", () => {
    const find = recorder();
    const { standIn } = wire({ find, handle: (_error, _req, _res, _next) => 1, Model: Counter });
    standIn.find.call(null, 1);
    expect([standIn.find.calls, standIn.handle.length, standIn.handle.name]).to.eql([
      [[1]],
      4,
      'handle',
    ]);
    expect(standIn.Model).to.equal(Counter);
  });

  it('reports a held method that is missing from a fake', () => {
    const { app, standIn } = wire(Counter);
    const { add } = standIn;
    app.override(Thing, {});
    refuses(add, 'NOT_CALLABLE', 'no method "add"');
  });

  it('survives a method being overwritten and put back', () => {
    const { standIn } = wire(Counter);
    const { add } = standIn;
    standIn.add = () => 'first';
    standIn.add = () => 'second';
    expect(add()).to.equal('second');
    standIn.add = add;
    const stubbed = sinon.stub(standIn, 'add').returns('stubbed');
    expect(standIn.add()).to.equal('stubbed');
    stubbed.restore();
    expect(standIn.add()).to.equal(1);
  });

  it('leaves the real object alone when an object that inherits from the stand-in is written to', () => {
    const { standIn } = wire(Counter);
    const heir = Object.assign(Object.create(standIn), { step: 2 });
    expect([heir.step, standIn.step]).to.eql([2, 1]);
  });

  it('is new for each call of a function that needs a transient', () => {
    const app = createContainer().register(
      Thing,
      factory({}, () => new Counter(), { lifetime: 'transient' }),
    );
    const add = app.resolve(injected({ thing: Thing }, ({ thing }) => thing.add()));
    expect([add(), add()]).to.eql([1, 1]);
  });
});

describe('a patch on a stand-in', () => {
  const objects = {
    'an object literal': () => ({
      count: 0,
      add() {
        return ++this.count;
      },
    }),
    'an instance with private members': () => new Counter(),
  };
  for (const [kind, make] of Object.entries(objects)) {
    it(`for ${kind} may be a sinon stub or spy, which held methods follow`, () => {
      const real = make();
      const before = Object.getOwnPropertyDescriptor(real, 'add');
      const { app, standIn } = wire(real);
      const [{ add }, watched] = [standIn, spy(app, Thing, 'add')];
      sinon.stub(standIn, 'add');
      standIn.add.returns(4);
      expect([standIn.add(), add(), real.add(), standIn.add.callCount]).to.eql([4, 4, 4, 3]);
      standIn.add.restore();
      const spied = sinon.spy(standIn, 'add');
      expect([standIn.add(), add(), real.add(), spied.callCount]).to.eql([1, 2, 3, 3]);
      spied.restore();
      expect([add(), watched.calls.length]).to.eql([4, 5]);
      expect(Object.getOwnPropertyDescriptor(real, 'add')).to.eql(before);
    });
  }

  it('reaches the old method after an await, given callwire/context, while other callers get the patch', async () => {
    const { standIn } = wire(Counter);
    const { add } = standIn;
    standIn.add = async () => (await turn(), `patched ${add()}`);
    expect(await Promise.all([standIn.add(), add()])).to.eql(['patched 1', 'patched 2']);
  });

  it('stays on its object when a fake is installed, and putting the old method on the fake changes nothing', () => {
    const real = new Counter();
    const { app, standIn } = wire(real);
    const { add } = standIn;
    standIn.add = () => `patched ${add()}`;
    const override = app.override(Thing, { add: () => 'fake' });
    standIn.add = () => `also ${add()}`;
    expect([add(), real.add()]).to.eql(['also fake', 'patched 1']);
    standIn.add = add;
    expect(standIn.add()).to.equal('fake');
    override.restore();
    expect(add()).to.equal('patched 2');
  });

  for (const [kind, make] of Object.entries(objects)) {
    it(`for ${kind} is undone on the object that was patched, after a fake is installed or restored, or after dispose`, async () => {
      const [real, fake] = [make(), { add: () => 'fake' }];
      const { app, standIn } = wire(real);
      const onReal = sinon.stub(standIn, 'add');
      const override = app.override(Thing, fake);
      onReal.restore();
      const onFake = sinon.spy(standIn, 'add');
      override.restore();
      onFake.restore();
      expect([standIn.add(), fake.add(), onFake.callCount]).to.eql([1, 'fake', 0]);

      const last = sinon.stub(standIn, 'add');
      await app.dispose();
      last.restore();
      expect(real.add()).to.equal(2);
    });
  }

  it('may be a generator that delegates to the original method', () => {
    const { standIn } = wire({
      *rows() {
        yield 1;
      },
    });
    const { rows } = standIn;
    standIn.rows = function* () {
      yield 0;
      yield* rows();
    };
    expect([...rows()]).to.eql([0, 1]);
  });

  it('is refused, and changes nothing, if it is declared not configurable', () => {
    const real = {};
    const fixed = { value: 1, configurable: false };
    expect(() => Object.defineProperty(wire(real).standIn, 'x', fixed)).to.throw(TypeError);
    expect(real).not.to.have.property('x');
  });

  for (const [kind, make] of Object.entries(objects)) {
    it(`for ${kind} is undone on each of several objects, in any order`, () => {
      for (const order of ['012', '021', '102', '120', '201', '210']) {
        const [real, ...fakes] = [make(), make(), make()];
        const { app, standIn } = wire(real);
        const stubs = [sinon.stub(standIn, 'add')];
        for (const fake of fakes) {
          using _ = app.override(Thing, fake);
          stubs.push(sinon.stub(standIn, 'add'));
        }
        for (const index of order) stubs[index].restore();
        expect(
          [real, ...fakes].map((each) => each.add()),
          order,
        ).to.eql([1, 1, 1]);
      }
    });
  }

  it('may be a sinon mock, on the real object or in a partial', () => {
    const real = objects['an object literal']();
    const { app, standIn } = wire(real);
    const mock = sinon.mock(real);
    mock.expects('add').once().returns(7);
    expect(standIn.add()).to.equal(7);
    mock.verify();

    const add = sinon.mock().once().returns(8);
    using _ = app.override(Thing, partial({ add }));
    expect([standIn.add(), add.verify(), real.add()]).to.eql([8, true, 1]);
  });
});

describe('a member of a stand-in that is a function', () => {
  it('can be written to, and shows its keys, methods and symbols', async () => {
    const log = Object.assign(() => log.level, {
      level: 'info',
      [promisify.custom]: async () => 'custom',
      isOwn() {
        return this === log;
      },
    });
    const { standIn } = wire({ log });
    standIn.log.level = 'debug';
    expect([standIn.log(), standIn.log.isOwn(), Object.keys(standIn.log)]).to.eql([
      'debug',
      true,
      ['level', 'isOwn'],
    ]);
    expect(await promisify(standIn.log)()).to.equal('custom');
    delete standIn.log.level;
    Object.defineProperty(standIn.log, 'name', { value: 'renamed' });
    expect([log.level, log.name]).to.eql([undefined, 'renamed']);
  });

  it('can be called with new, and is not a key even if the real function is a key', () => {
    function Point(x) {
      this.x = x;
    }
    const { app, standIn } = wire({ Point, find: injected({}, () => 1) });
    expect(new standIn.Point(1)).to.be.instanceOf(Point).and.include({ x: 1 });
    refuses(() => app.resolve(standIn.find), 'INVALID_ARGUMENTS');
  });
});

describe('logging a stand-in', () => {
  it('says that its container is disposed, and does not throw', async () => {
    const { app, standIn } = wire(Counter);
    const { add } = standIn;
    await app.dispose();
    expect(inspect({ standIn, add }, { breakLength: Infinity })).to.equal(
      '{ standIn: [stand-in for "thing": DISPOSED], add: [Function: add] }',
    );
  });

  it('shows the real members of a partial beside the faked ones', () => {
    const logged = (real) =>
      inspect(
        wire(real)
          .app.with(Thing, partial({ fake: 2 }))
          .resolve(Thing),
      );
    expect(logged(new Counter())).to.equal('Counter { step: 1, fake: 2 }');
    expect(logged(new Map([[1, 1]]))).to.equal('Map(1) { 1 => 1 } with { fake: 2 }');
    expect(logged({ password: 'secret', [inspect.custom]: () => 'hidden' })).to.equal(
      'hidden with { fake: 2 }',
    );
  });

  it('works for a stub, whose method named inspect is forbidden like any other', () => {
    const stubbed = wire(Counter)
      .app.with(Thing, stub({ step: 2 }))
      .resolve(Thing);
    expect(inspect(stubbed)).to.equal('{ step: 2 }');
    refuses(() => stubbed.inspect(), 'FORBIDDEN_CALL', 'thing.inspect');
  });
});
