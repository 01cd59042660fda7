// The same classes and bindings go through an older inversify and through callwire, and must agree.
import { construct, createContainer, token, valueToken } from 'callwire';
import { expect } from 'chai';
import * as eight from 'inversify';
import * as six from 'inversify-6';
import ts from 'typescript';
import { library } from './support/libraries.js';

/** Compiles a program as a user's build would. It defines `Subject`, and may bind in `container`. */
function load(inversify, source, options = {}) {
  const compilerOptions = {
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
  };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const container = new inversify.Container({ skipBaseClassChecks: true, ...options });
  for (const id of ['a', 'b']) container.bind(id).toConstantValue(id.toUpperCase());
  // 6.0.1 misspells this name.
  const LazyServiceIdentifier = inversify.LazyServiceIdentifer;
  const names = { LazyServiceIdentifier, ...inversify, container, eight, log: [] };
  const program = new Function('names', `with (names) { ${outputText}; return Subject }`);
  return { container, log: names.log, Subject: program(names) };
}

/** Each way builds `Subject` as a singleton, closes it, and gives its fields. */
const ways = {
  async inversify({ container, Subject }) {
    container.bind(Subject).toSelf().inSingletonScope();
    const fields = { ...(await container.getAsync(Subject)) };
    await (container.unbindAsync ?? container.unbind).call(container, Subject);
    return fields;
  },
  async callwire({ container, Subject }) {
    const app = createContainer({ inversify: container }).register(Subject).validate();
    const fields = { ...(await app.resolveAsync(Subject)) };
    await app.dispose();
    expect(container.isBound(Subject)).to.equal(false);
    return fields;
  },
};

async function expectAgreement(inversify, [source, expected, options], among = ways) {
  for (const [way, build] of Object.entries(among)) {
    const program = load(inversify, source, options);
    const outcome = await build(program).then(
      (fields) => (program.log.length > 0 ? { ...fields, log: program.log } : fields),
      (error) => (expected === 'refused' ? expected : error),
    );
    expect(outcome, way).to.eql(expected);
  }
}

const BASE = `
  @injectable() class Base {
    @inject('b') property: string;
    constructor(@inject('a') public argument: string) {}
    @postConstruct() open() { log.push('open'); }
    @preDestroy() close() { log.push('close'); }
  }`;
const FROM_BASE = { argument: 'A', property: 'B', log: ['open', 'close'] };
const everyVersion = {
  'arguments, properties and hooks': [`${BASE} const Subject = Base;`, FROM_BASE],
  'optional injections': [
    `@injectable() class Subject {
       @inject('none') @optional() kept = 'initial'; @inject('b') @optional() replaced = 'initial';
       constructor(@inject('none') @optional() public absent: string, @inject('a') @optional() public present: string) {}
     }`,
    { kept: 'initial', replaced: 'B', absent: undefined, present: 'A' },
  ],
};
const version6 = {
  ...everyVersion,
  'a subclass with no decorators': [`${BASE} class Subject extends Base {}`, FROM_BASE],
  'a subclass that repeats the arguments without their decorators': [
    `${BASE} @injectable() class Subject extends Base { constructor(argument: string) { super(argument); } }`,
    FROM_BASE,
  ],
  'a subclass whose constructor takes nothing': [
    `${BASE} @injectable() class Subject extends Base { constructor() { super('fixed'); } }`,
    { ...FROM_BASE, argument: 'fixed' },
  ],
  'a subclass that replaces an argument, a property and a hook': [
    `${BASE} @injectable() class Subject extends Base {
       @inject('a') property: string; @inject('b') own: string;
       constructor(@inject('b') argument: string) { super(argument); }
       @postConstruct() start() { log.push('start'); }
     }`,
    { argument: 'B', property: 'A', own: 'B', log: ['start', 'close'] },
  ],
  'a property, with no @injectable': ["class Subject { @inject('a') a; }", { a: 'A' }],
  'an unmanaged last argument': [
    "@injectable() class Subject { constructor(@inject('a') public a: string, @unmanaged() public retries = 3) {} }",
    { a: 'A', retries: 3 },
  ],
  'async hooks': [
    `@injectable() class Subject {
       @postConstruct() async open() { await null; this.opened = true; }
       @preDestroy() async close() { await new Promise((done) => setTimeout(done)); log.push('close'); }
     }`,
    { opened: true, log: ['close'] },
  ],
  'an emitted type, a symbol and a lazy id': [
    `@injectable() class Db { n = 1 } const URL = Symbol('url');
     container.bind(Db).toSelf(); container.bind(URL).toConstantValue('here');
     @injectable() class Subject {
       @inject(URL) url; @inject(new LazyServiceIdentifier(() => 'a')) a; n;
       constructor(db: Db) { this.n = db.n; }
     }`,
    { n: 1, url: 'here', a: 'A' },
  ],
  'a missing binding': ["@injectable() class Subject { @inject('none') none; }", 'refused'],
  'optional with no id': [
    '@injectable() class Subject { constructor(@optional() public db?: string) {} }',
    'refused',
  ],
  'an optional binding whose own need is missing': [
    `@injectable() class Db { @inject('none') url; } container.bind('db').to(Db);
     @injectable() class Subject { @inject('db') @optional() db; }`,
    'refused',
  ],
  'constraints on the parent': [
    `@injectable() class Subject { @inject('db') db; @inject('log') @optional() logger = 'none'; @inject('own') own; }
     container.bind('db').toConstantValue('ours').whenInjectedInto(Subject);
     container.bind('db').toConstantValue('theirs').whenNoAncestorIs(Subject);
     container.bind('log').toConstantValue('theirs').whenNoAncestorIs(Subject);
     container.bind('own').toConstantValue('ours').when((request) => request.parentRequest.serviceIdentifier === Subject);`,
    { db: 'ours', logger: 'none', own: 'ours' },
  ],
  'a dynamic value that reads its parent': [
    `@injectable() class Subject { @inject('name') second; constructor(@inject('name') public first) {} }
     container.bind('name').toDynamicValue(({ currentRequest: { parentRequest } }) =>
       parentRequest.serviceIdentifier === Subject && parentRequest.bindings[0].implementationType === Subject);`,
    { first: true, second: true },
  ],
  inRequestScope: [
    `let count = 0; container.bind('tx').toDynamicValue(() => ++count).inRequestScope();
     @injectable() class Subject { @inject('tx') second; constructor(@inject('tx') public first) {} }`,
    { first: 1, second: 1 },
  ],
  autoBindInjectable: [
    `@injectable() class Db { @inject('a') url }
     @injectable() class Subject { url; same; constructor(db: Db) { this.url = db.url; this.same = db === container.get(Db); } }`,
    { url: 'A', same: true },
    { autoBindInjectable: true, defaultScope: 'Singleton' },
  ],
};

describe('inversify 6 and callwire agree on', () => {
  for (const [name, program] of Object.entries(version6)) {
    it(name, () => expectAgreement(six, program));
  }
});

describe("a class with inversify 6's decorators", () => {
  const classFrom = (source) => load(six, source).Subject;

  it('has needs that validate and override see, with no inversify container', () => {
    const Notify = token('notify');
    class Shop {}
    six.inject(Notify.id)(Shop.prototype, 'notify');
    const app = createContainer().register(Shop);
    expect(() => app.validate()).to.throw('Shop → notify');

    const shop = app.register(Notify, () => 'real').resolve(Shop);
    app.override(Notify, () => 'fake');
    expect(shop.notify()).to.equal('fake');
  });

  it('keeps each argument in its place after an unmanaged one', () => {
    const { container, Subject } = load(
      six,
      "@injectable() class Subject { constructor(@unmanaged() public first, @inject('a') public second) {} }",
    );
    const subject = createContainer({ inversify: container }).register(Subject).resolve(Subject);
    expect({ ...subject }).to.eql({ first: undefined, second: 'A' });
  });

  for (const [name, decorators] of Object.entries({
    multiInject: "@multiInject('a')",
    named: "@inject('a') @named('x')",
    tagged: "@inject('a') @tagged('k', 'v')",
    targetName: "@inject('a') @targetName('x')",
  })) {
    it(`is refused for @${name}, by name`, () => {
      const onArgument = classFrom(`class Subject { constructor(${decorators} a) {} }`);
      expect(() => construct(onArgument))
        .to.throw(`"argument 1" of Subject has inversify 6's @${name},`)
        .with.property('code', 'INVALID_DEFINITION');
      // `@targetName` is only for arguments.
      if (name === 'targetName') return;
      const onProperty = classFrom(`class Subject { ${decorators} a; }`);
      expect(() => construct(onProperty)).to.throw(`"a" of Subject has inversify 6's @${name},`);
    });
  }

  it('is refused when an argument has neither a decorator nor an emitted type', () => {
    class Shop {
      constructor(db, url) {
        Object.assign(this, { db, url });
      }
    }
    six.decorate(six.inject('db'), Shop, 0);
    expect(() => construct(Shop)).to.throw('nobody declared');
  });

  it('is refused beside the decorators of inversify 8, unless it only has @injectable', () => {
    const subclass = "class Subject extends Base { @eight.inject('a') a; }";
    expect(() => construct(classFrom(`${BASE} ${subclass}`))).to.throw('both inversify 6');

    const { container, Subject } = load(six, `@injectable() class Base {} ${subclass}`);
    const app = createContainer({ inversify: container }).register(Subject);
    expect(app.resolve(Subject).a).to.equal('A');
  });
});

describe('an inversify 6 container', () => {
  it('shares tokens in both directions, until dispose', async () => {
    const [Notify, Port] = [token('notify'), valueToken('port')];
    const legacy = new six.Container();
    legacy.bind(Port.id).toConstantValue(8080);
    const app = createContainer({ inversify: legacy }).register(Notify, () => 'real');
    const notify = legacy.get(Notify.id);
    app.override(Notify, () => 'fake');
    expect([app.resolve(Port), notify()]).to.eql([8080, 'fake']);
    await app.dispose();
    expect(legacy.isBound(Notify.id)).to.equal(false);
  });

  it("answers the names, tags and lists of a class with inversify 8's decorators", () => {
    const { container, Subject } = load(
      six,
      `container.bind('n').toConstantValue(1).whenTargetNamed('one');
       container.bind('n').toConstantValue(2).whenTargetTagged('k', 'v');
       class Subject {
         @eight.inject('n') @eight.named('one') x; @eight.inject('n') @eight.tagged('k', 'v') y; @eight.multiInject('a') all;
       }`,
    );
    const subject = createContainer({ inversify: container }).register(Subject).resolve(Subject);
    expect({ ...subject }).to.eql({ x: 1, y: 2, all: ['A'] });
  });
});

describe('other releases', () => {
  const programsOf = {
    '6.0.1': version6,
    '6.0.2': version6,
    '6.0.3': version6,
    '6.1.0': version6,
    '7.0.0': everyVersion,
    7: everyVersion,
    '8.0.0': everyVersion,
  };
  // Here 6.0 itself differs from 6.2, and callwire does as 6.2 does.
  const changedSince60 = [
    'a subclass that replaces an argument, a property and a hook',
    'a property, with no @injectable',
    'an emitted type, a symbol and a lazy id',
    'optional with no id',
  ];
  const changedSince = {
    '6.0.1': [...changedSince60, 'optional injections', 'constraints on the parent'],
    '6.0.2': changedSince60,
    '6.0.3': changedSince60,
  };

  for (const [version, programs] of Object.entries(programsOf)) {
    describe(`of inversify, such as ${version}, agree with callwire on`, () => {
      for (const [name, program] of Object.entries(programs)) {
        const among = changedSince[version]?.includes(name) ? { callwire: ways.callwire } : ways;
        it(name, () => expectAgreement(library(`inversify-${version}`), program, among));
      }
    });
  }
});
