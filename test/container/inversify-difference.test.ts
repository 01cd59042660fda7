// The same classes and bindings go through plain inversify and through callwire, and must agree.
import { construct, createContainer, token, valueToken } from 'callwire';
import { expect } from 'chai';
import * as inversify from 'inversify';
import ts from 'typescript';
import { turn } from '../support/async.js';
import { refuses } from '../support/errors.js';

/** Compiles a program as a user's build would. It defines `Subject`, and may bind in `container`. */
function load(source, options) {
  const compilerOptions = {
    target: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
  };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const container = new inversify.Container(options);
  for (const id of ['a', 'b']) container.bind(id).toConstantValue(id.toUpperCase());
  const names = { ...inversify, container, turn };
  return {
    container,
    Subject: new Function(...Object.keys(names), `${outputText}; return Subject`)(
      ...Object.values(names),
    ),
  };
}

const ways = {
  inversify({ container, Subject }) {
    container.bind(Subject).toSelf();
    return container.getAsync(Subject);
  },
  'a class key': ({ container, Subject }) =>
    createContainer({ inversify: container }).register(Subject).validate().resolveAsync(Subject),
  'a token'({ container, Subject }) {
    const Key = valueToken('subject');
    return createContainer({ inversify: container })
      .register(Key, construct(Subject))
      .resolveAsync(Key);
  },
};

const BASE = `
  @injectable() class Base {
    @inject('b') property: string;
    constructor(@inject('a') public argument: string = 'none') {}
    @postConstruct() open() { this.opened = true; }
  }`;
const PROPERTY_ONLY = "@injectable() class Base { @inject('b') property: string; }";
const OPTIONAL = `
  @injectable() class Subject {
    @inject('db') @optional() property = 'none';
    constructor(@inject('db') @optional() public argument: unknown) {}
  }
  @injectable() class Broken { @inject('unbound') need; }`;
const cases = {
  'an own constructor with a default': [
    `@injectable() class Base { constructor(@inject('a') public argument: string) {} }
     @injectable() class Subject extends Base { constructor(public retries = 3) { super('fixed'); } }`,
    { argument: 'fixed', retries: 3 },
  ],
  injectFromBase: [
    `${BASE} @injectable() @injectFromBase() class Subject extends Base {}`,
    { argument: 'A', property: 'B', opened: true },
  ],
  'no inherited properties': [
    `${BASE} @injectFromBase({ extendProperties: false }) class Subject extends Base {}`,
    { argument: 'A', opened: true },
  ],
  'no inherited arguments': [
    `${BASE} @injectFromBase({ extendConstructorArguments: false }) class Subject extends Base {}`,
    { argument: 'none', property: 'B', opened: true },
  ],
  'no inherited hook': [
    `${BASE} @injectFromBase({ lifecycle: { extendPostConstructMethods: false } }) class Subject extends Base {}`,
    { argument: 'A', property: 'B' },
  ],
  'only the inherited hook': [
    `${BASE} @injectFromBase({ extendProperties: false, extendConstructorArguments: false }) class Subject extends Base {}`,
    { argument: 'none', opened: true },
  ],
  'nothing inherited': [
    `${PROPERTY_ONLY} @injectable() @injectFromBase({ extendProperties: false }) class Subject extends Base {}`,
    {},
  ],
  'an unmanaged property': [
    `${PROPERTY_ONLY} @injectable() class Subject extends Base { @unmanaged() property: string; @inject('a') own: string; }`,
    { own: 'A' },
  ],
  'optional with only an emitted type': [
    'class Db {} container.bind(Db).toSelf(); @injectable() class Subject { constructor(@optional() public db?: Db) {} }',
    'refused',
  ],
  'an emitted type': [
    'class Db { n = 1 } container.bind(Db).toSelf(); @injectable() class Subject { n; constructor(db: Db) { this.n = db.n; } }',
    { n: 1 },
  ],
  whenParentIs: [
    `@injectable() class Subject { constructor(@inject('db') public db: string, @inject('log') @optional() public log: string) {} }
     container.bind('db').toConstantValue('ours').whenParentIs(Subject);
     container.bind('db').toConstantValue('theirs').whenNoParentIs(Subject);
     container.bind('log').toConstantValue('ours').whenParentIs(Subject);`,
    { db: 'ours', log: 'ours' },
  ],
  'a binding for another parent': [
    `class Other {} container.bind('db').toConstantValue(1).whenParentIs(Other);
     @injectable() class Subject { constructor(@inject('db') public db: number) {} }`,
    'refused',
  ],
  'an optional binding for another parent': [
    `class Other {} container.bind('db').toConstantValue(1).whenParentIs(Other);
     @injectable() class Subject { @inject('db') @optional() db = 'none'; }`,
    { db: 'none' },
  ],
  'an optional binding that whenNoParentIs rules out': [
    `${OPTIONAL} container.bind('db').toConstantValue(1).whenNoParentIs(Subject);`,
    { argument: undefined, property: 'none' },
  ],
  'an optional binding that whenNoAncestorIs rules out': [
    `${OPTIONAL} container.bind('db').to(Broken).whenNoAncestorIs(Subject);`,
    { argument: undefined, property: 'none' },
  ],
  'a required binding that whenNoParentIs rules out': [
    `@injectable() class Subject { @inject('db') db; }
     container.bind('db').toConstantValue(1).whenNoParentIs(Subject);`,
    'refused',
  ],
  'an optional binding whose own need is missing': [
    `${OPTIONAL} container.bind('db').to(Broken);`,
    'refused',
  ],
  'an optional binding for this parent, whose own need is missing': [
    `${OPTIONAL} container.bind('db').to(Broken).whenParentIs(Subject);`,
    'refused',
  ],
  'an optional binding for this parent, which throws': [
    `${OPTIONAL} container.bind('db').toDynamicValue(() => { throw new Error('down') }).whenParentIs(Subject);`,
    'refused',
  ],
  'two optional bindings for this parent': [
    `${OPTIONAL} for (const n of [1, 2]) container.bind('db').toConstantValue(n).whenParentIs(Subject);`,
    'refused',
  ],
  'an optional class that autobind cannot build': [
    `@injectable() class Db { @inject('unbound') url; }
     @injectable() class Subject { @inject(Db) @optional() db; }`,
    'refused',
    { autobind: true },
  ],
  'an optional list, name and tag with no binding': [
    `@injectable() class Subject {
       @multiInject('none') @optional() all; @inject('none') @named('x') @optional() x = 1; @inject('none') @tagged('k', 'v') @optional() y = 2;
     }`,
    { all: [], x: 1, y: 2 },
  ],
  inRequestScope: [
    `let count = 0; container.bind('tx').toDynamicValue(() => ++count).inRequestScope();
     container.bind('repo').toResolvedValue((tx) => tx, ['tx']);
     @injectable() class Subject { @inject('tx') third; constructor(@inject('tx') public first, @inject('repo') public second) {} }`,
    { first: 1, second: 1, third: 1 },
  ],
  'names, tags and lists': [
    `container.bind('n').toConstantValue(1).whenNamed('one'); container.bind('n').toConstantValue(2).whenTagged('k', 'v');
     @injectable() class Subject { @inject('n') @named('one') x; @inject('n') @tagged('k', 'v') y; @multiInject('a') all; @multiInject('none') none; }`,
    { x: 1, y: 2, all: ['A'], none: [] },
  ],
  'a hook that returns a thenable': [
    '@injectable() class Subject { @postConstruct() open() { return { then: (done) => turn().then(() => done((this.opened = true))) }; } }',
    { opened: true },
  ],
  autobind: [
    "@injectable() class Db { @inject('a') url } @injectable() class Subject { url; constructor(db: Db) { this.url = db.url; } }",
    { url: 'A' },
    { autobind: true },
  ],
};

describe('inversify and callwire agree on', () => {
  for (const [name, [source, expected, options]] of Object.entries(cases)) {
    it(name, async () => {
      for (const [way, build] of Object.entries(ways)) {
        const program = load(source, options);
        const outcome = await (async () => ({ ...(await build(program)) }))().catch((error) =>
          expected === 'refused' ? expected : error,
        );
        expect(outcome, way).to.eql(expected);
      }
    });
  }
});

describe('an inversify container with autobind', () => {
  it('does not get in the way of registrations or defaults, even when it is a parent container', () => {
    const parent = new inversify.Container({ autobind: true });
    for (const legacy of [parent, new inversify.Container({ parent })]) {
      const [Notify, Port] = [token('notify'), valueToken('port', { default: 80 })];
      class Clock {}
      const app = createContainer({ inversify: legacy });
      refuses(() => app.resolve(Notify), 'MISSING_BINDING');
      app.register(Notify, () => 'ours').register(Clock);
      expect([
        legacy.get(Notify.id)(),
        app.resolve(Port),
        legacy.get(Clock) === app.resolve(Clock),
      ]).to.eql(['ours', 80, true]);
    }
  });
});
