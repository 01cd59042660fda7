import {
  createContainer,
  factory,
  fromScope,
  lazy,
  MethodObject,
  option,
  optional,
  param,
  toDot,
  token,
  toMermaid,
  valueToken,
} from 'callwire';
import { expect } from 'chai';
import { refuses } from '../support/errors.js';

const neverBuilt = (needs, options) => factory(needs, () => expect.fail('It was built'), options);

describe('validate', () => {
  it('reports every problem in one error, each once', () => {
    const Missing = token('missing');
    const app = createContainer().registerAll({
      a: neverBuilt({ b: 'b', missing: Missing }),
      b: neverBuilt({ a: 'a', missing: Missing }),
      user: fromScope(),
      cache: neverBuilt({ user: 'user', typo: 'usr' }),
    });
    const error = refuses(() => app.validate(), 'INVALID_WIRING', '4 problems', 'Did you mean');
    expect(error.problems.map(({ code, path }) => `${code} ${path.join('/')}`)).to.eql([
      'CYCLE a/b/a',
      'MISSING_BINDING a/b/missing',
      'UNKNOWN_NAME cache/usr',
      'CAPTIVE cache/user',
    ]);
  });

  it('keeps its message short when there are many problems', () => {
    const app = createContainer();
    for (let i = 0; i < 100; i++) app.register(`name ${i}`, token(`missing ${i}`));
    const error = refuses(() => app.validate(), 'INVALID_WIRING', 'The rest are in .problems');
    expect(error.problems).to.have.length(100);
  });
});

describe('graph', () => {
  const Log = token('log', { default: () => 1 });
  const [Db, Clock] = [valueToken('db'), valueToken('clock')];
  class Save extends MethodObject({
    id: param(),
    force: option().optional(),
    db: Db,
    clock: optional(Clock),
    log: lazy(() => Log),
  }) {}
  const app = createContainer()
    .register('save', Save)
    .with(Db, neverBuilt({}, { lifetime: 'scoped' }));
  const graph = app.graph();

  it('is plain data that describes each key', () => {
    expect(JSON.parse(JSON.stringify(graph))).to.eql(graph);
    expect(
      graph.nodes.map((n) => [n.name, n.key, n.provider, n.status, n.lifetime]),
    ).to.have.deep.members([
      ['save', 'token', 'alias', 'registered', 'scoped'],
      ['Save', 'declared', 'methodObject', 'default', 'scoped'],
      ['db', 'valueToken', 'factory', 'overridden', 'scoped'],
      ['clock', 'valueToken', null, 'missing', null],
      ['log', 'token', 'function', 'default', 'singleton'],
    ]);
    expect(graph.nodes.find(({ name }) => name === 'Save')).to.deep.include({
      params: ['id'],
      options: [{ name: 'force', required: false }],
    });
  });

  it('draws statuses, lifetimes and the kinds of need', () => {
    for (const text of ['overridden, scoped', 'default, singleton', 'missing', 'clock, optional']) {
      expect(toMermaid(graph)).to.include(text);
      expect(toDot(graph)).to.include(text);
    }
    expect(toMermaid(graph).match(/-\.->/g)).to.have.length(2);
    expect(toDot(graph).match(/dashed/g)).to.have.length(2);
  });

  it('escapes names so that they are not read as diagram syntax', () => {
    const hostile = createContainer()
      .register('"]\n<b>\\N&lt;', () => 1)
      .graph();
    expect(toMermaid(hostile)).to.include(
      '["#34;#93;#92;#8288;n#60;b#62;#92;#8288;N#38;lt#59;<br>',
    );
    expect(toDot(hostile)).to.include(String.raw`label="\"]\\n<b>\\N&amp;lt;\n`);
  });

  it('is the input that the drawing functions require', () => {
    refuses(() => toDot(app), 'INVALID_ARGUMENTS', 'container.graph()');
    refuses(() => toMermaid(), 'INVALID_ARGUMENTS', 'container.graph()');
  });
});
