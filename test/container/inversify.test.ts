import {
  construct,
  createContainer,
  factory,
  MethodObject,
  objectToken,
  token,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import {
  Container,
  decorate,
  inject,
  injectable,
  LazyServiceIdentifier,
  multiInject,
  named,
  optional,
  postConstruct,
  preDestroy,
  tagged,
  unmanaged,
} from 'inversify';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';

/** Applies decorators without a compiler flag. Numbers are constructor arguments. */
function decorated(Class, members = {}, scope = undefined) {
  for (const [where, decorators] of Object.entries(members)) {
    for (const decorator of decorators) {
      if (/^\d/.test(where)) decorate(decorator, Class, Number(where));
      else decorator(Class.prototype, where);
    }
  }
  decorate(injectable(scope), Class);
  return Class;
}

const holder = () =>
  class Holder {
    constructor(...args) {
      this.args = args;
    }
  };

const Notify = token('notify');
const Port = valueToken('port', { default: 80 });
const Subject = valueToken('subject');
const build = (Class, options = {}, app = createContainer()) =>
  app.register(Subject, construct(Class, options));

describe('inversify as the engine', () => {
  const isBuiltByInversify = (lifetime, place = createContainer().createScope()) => {
    const get = sinon.spy(Container.prototype, 'get');
    using _ = { [Symbol.dispose]: () => get.restore() };
    const build = factory({ port: Port }, () => get.called, { lifetime });
    return place.resolve(valueToken('asked', { default: build }));
  };

  it("builds a container's own singletons", () => {
    expect(isBuiltByInversify('singleton')).to.equal(true);
  });

  it('is not used for transients, scoped instances, or instances built for a copy or a fake', () => {
    const overridden = createContainer();
    overridden.override(Port, 1);
    expect([
      isBuiltByInversify('transient'),
      isBuiltByInversify('scoped'),
      isBuiltByInversify('singleton', createContainer().with(Port, 1)),
      isBuiltByInversify('singleton', overridden),
    ]).to.eql([false, false, false, false]);
  });
});

describe("a class with inversify's decorators", () => {
  it('has needs that validate, graph and override see, inherited ones included', () => {
    const Base = decorated(holder(), { 0: [inject(Notify.id)], port: [inject(Port.id)] });
    const app = build(class extends Base {});
    refuses(() => app.validate(), 'INVALID_WIRING', 'subject → notify');
    expect(app.graph().edges.map(({ label }) => label)).to.eql(['argument 1', 'port']);

    const subject = app.register(Notify, () => 'real').resolve(Subject);
    app.override(Notify, () => 'fake');
    expect([subject.args[0](), subject.port]).to.eql(['fake', 80]);
    expect(app.with(Port, 1).resolve(Subject).port).to.equal(1);
  });

  it('may inject a token in place of its id', () => {
    expect(build(decorated(holder(), { 0: [inject(Port)] })).resolve(Subject).args).to.eql([80]);
  });

  it('may redeclare the injections that it inherits', () => {
    const Base = decorated(holder(), { 0: [inject(Notify.id)], port: [inject(Notify.id)] });
    const Sub = decorated(class extends Base {}, { 0: [inject(Port.id)], port: [inject(Port.id)] });
    expect(build(Sub).resolve(Subject)).to.deep.include({ args: [80], port: 80 });
  });

  it('may use optional, unmanaged, a lazy id, a name and a method object', () => {
    class Answer extends MethodObject({}) {
      call = () => 42;
    }
    const Class = decorated(
      class extends holder() {
        kept = 'initial';
      },
      {
        0: [unmanaged()],
        1: [inject(new LazyServiceIdentifier(() => Port.id))],
        2: [inject('port')],
        kept: [inject(Notify.id), optional()],
        answer: [inject(Answer)],
      },
    );
    const subject = build(Class).register(Port).resolve(Subject);
    expect([subject.args, subject.kept, subject.answer()]).to.eql([
      [undefined, 80, 80],
      'initial',
      42,
    ]);
  });

  it('is a callable provider as it is, and keeps its declared scope', () => {
    class Counter extends holder() {
      count = 0;
      call() {
        return this.args[0] + ++this.count;
      }
    }
    decorated(Counter, { 0: [inject(Port.id)] }, 'Transient');
    const app = createContainer()
      .register('each', Counter)
      .register('once', construct(Counter, { lifetime: 'singleton' }));
    expect(['each', 'each', 'once', 'once'].map((name) => app.call(name))).to.eql([81, 81, 81, 82]);
  });

  it('runs postConstruct, async too, and preDestroy', async () => {
    const log = [];
    class Db {
      async open() {
        log.push('open');
      }
      close() {
        log.push('close');
      }
    }
    const app = build(decorated(Db, { open: [postConstruct()], close: [preDestroy()] }));
    refuses(() => app.resolve(Subject), 'NOT_READY');
    expect(await app.resolveAsync(Subject)).to.be.instanceOf(Db);
    await app.dispose();
    expect(log).to.eql(['open', 'close']);
  });

  it('is refused when an argument has no decorator, has two tags, or injects an id that nothing binds', () => {
    const gap = decorated(holder(), { 1: [inject(Port.id)] });
    const twoTags = decorated(holder(), { 0: [inject('x'), tagged('a', 1), tagged('b', 2)] });
    const foreign = decorated(holder(), { 0: [inject(Symbol('Db'))] });
    refuses(() => construct(gap), 'INVALID_DEFINITION', 'nobody declared');
    refuses(() => construct(twoTags), 'INVALID_DEFINITION', 'tags');
    refuses(
      () => build(foreign).resolve(Subject),
      'MISSING_BINDING',
      'Symbol(Db)',
      '{ inversify }',
    );
  });
});

describe('an existing inversify container', () => {
  it('has a singleton that calls a fake, even if the singleton was built before the fake', () => {
    const legacy = new Container();
    const Shop = decorated(holder(), { 0: [inject(Notify.id)] });
    legacy.bind(Shop).toSelf().inSingletonScope();
    const app = createContainer({ inversify: legacy }).register(Notify, () => 'real');
    const [notify] = legacy.get(Shop).args;

    expect(app.with(Notify, () => 'copy').call(Notify)).to.equal('copy');
    const override = app.override(Notify, () => 'fake');
    expect(notify()).to.equal('fake');
    override.restore();
    expect(notify()).to.equal('real');
  });

  it('provides the tokens that are bound in it, and remains responsible for closing them', async () => {
    const legacy = new Container();
    const db = { [Symbol.dispose]: () => expect.fail('It was closed') };
    legacy.bind('db').toConstantValue(db);
    legacy.bind(Port.id).toService('db');
    const app = createContainer({ inversify: legacy });
    expect([app.resolve(Port), app.fresh().resolve(Port)]).to.eql([db, db]);
    expect(app.with(Port, 'fake').resolve(Port)).to.equal('fake');
    refuses(() => app.register(Port, 1), 'DUPLICATE', 'inversify');
    await app.dispose();
  });

  it('resolves its own ids, with names, tags and multiInject', () => {
    const legacy = new Container();
    const Plain = holder();
    legacy.bind(Plain).toConstantValue('by class');
    legacy.bind('db').toConstantValue('replica').whenNamed('read');
    legacy.bind('db').toConstantValue('eu').whenTagged('region', 'eu');
    for (const n of [1, 2]) legacy.bind('plugin').toConstantValue(n);
    const Class = decorated(holder(), {
      0: [inject(Plain)],
      1: [inject('db'), named('read')],
      2: [inject('db'), tagged('region', 'eu')],
      3: [multiInject('plugin')],
    });
    const app = build(Class, {}, createContainer({ inversify: legacy })).validate();
    expect(app.resolve(Subject).args).to.eql(['by class', 'replica', 'eu', [1, 2]]);
  });

  it('shares objectTokens and class keys in both directions, and a registered class takes precedence', () => {
    class Clock {}
    class Legacy {}
    const [Users, Old] = [objectToken('users'), objectToken('old')];
    const legacy = new Container();
    legacy.bind(Old.id).toConstantValue({ find: () => 'old' });
    legacy.bind(Legacy).toConstantValue('theirs');
    const Class = decorated(holder(), { 0: [inject(Clock)], 1: [inject(Legacy)] });
    const app = createContainer({ inversify: legacy })
      .register(Clock)
      .register(Class)
      .register(Users, { find: () => 'real' });

    expect(app.resolve(Class).args).to.have.ordered.members([legacy.get(Clock), 'theirs']);
    const held = legacy.get(Users.id);
    app.override(Users, Old);
    expect(held.find()).to.equal('old');
    expect(app.register(Legacy).resolve(Class).args[1]).to.be.instanceOf(Legacy);
    expect(legacy.get(Legacy)).to.equal('theirs');
  });

  it('may be emptied before the callwire container is disposed', async () => {
    const legacy = new Container();
    const app = createContainer({ inversify: legacy }).register(Port);
    const unbind = sinon.spy(legacy, 'unbind');
    await legacy.unbindAll();
    await app.dispose();
    expect(unbind.called).to.equal(false);
  });

  it('has the registered tokens bound until the callwire container is disposed', async () => {
    const legacy = new Container();
    const app = createContainer({ inversify: legacy }).register(Port);
    expect(legacy.get(Port.id)).to.equal(80);
    await app.dispose();
    expect(legacy.isBound(Port.id)).to.equal(false);
    refuses(() => new Container({ autobind: true }).get(Port.id), 'MISSING_BINDING', '"port"');
  });
});
