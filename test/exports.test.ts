import { expect } from 'chai';
import ts from 'typescript';
import { languageServiceFor, root } from './support/compile.js';

// A name here is a promise. Names may be added, and none may go.
const entryPoints = {
  callwire: {
    values: `CallwireError MethodObject Service complete construct createContainer derived factory fromScope group
      injected isCallable lazy method objectToken option optional param send toDot toFunction
      toMermaid token valueGroup valueToken`,
    types: `Callable Container ErrorCode Graph GraphEdge GraphNode Group Injected Key Lifetime Message
      MethodObjectClass MethodObjectInstance Option Override Param Provider Provision Resolvable
      Resolved Scope ServiceClass ServiceInstance Token ValueToken ObjectToken ValueGroup
      Collaborators NeededBy Needs ProvidedBy WithoutDefault AnyFunction ClassOfMethodObject
      FieldValues`,
  },
  'callwire/testing': {
    values: 'forbidden isolate partial recorder spy stub',
    types: 'Recorder Spy',
  },
  'callwire/context': { values: 'current substitute transactions within', types: '' },
  'callwire/opentelemetry': { values: 'instrument', types: '' },
  'callwire/node': { values: 'loadFolder', types: '' },
  'callwire/bullmq': { values: 'CurrentJob JobSignal jobData processor queued', types: 'Payload' },
};
const words = (text) => text.match(/\w+/g) ?? [];

describe('the entry points', () => {
  const pathOf = (name) => `${root}${name.replace('callwire', 'lib')}/index.ts`;
  let program;
  before(() => {
    const files = Object.keys(entryPoints).map((name) => [pathOf(name), undefined]);
    program = languageServiceFor(new Map(files)).getProgram();
  });

  for (const [name, { values, types }] of Object.entries(entryPoints)) {
    it(`${name} exports exactly its names, each with a doc comment`, async () => {
      const checker = program.getTypeChecker();
      const exported = checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(name))))
        .map((alias) => checker.getAliasedSymbol(alias));
      const undocumented = exported.filter(
        (symbol) => symbol.getDocumentationComment(checker).length === 0,
      );

      expect(Object.keys(await import(name))).to.have.members(words(values));
      expect(exported.map(ts.symbolName)).to.have.members([...words(values), ...words(types)]);
      expect(undocumented.map(ts.symbolName)).to.eql([]);
    });
  }
});
