import { expect } from 'chai';
import ts from 'typescript';
import { errorsIn, languageServiceFor, root } from '../support/compile.js';

describe('in an editor, a field', () => {
  const path = `${root}test/types/in-memory.ts`;
  const text = `
    import { MethodObject, option } from 'callwire';
    class Tax extends MethodObject({
      /** In cents. */
      price: option<number>(),
    }) {
      call() { return this.price; }
    }
    Tax.call({ price: 1 });`;
  const service = languageServiceFor(new Map([[path, text]]));

  for (const [where, use] of Object.entries({
    'on this': 'price;',
    'in the options': 'price: 1',
  })) {
    it(`keeps its doc comment and its definition ${where}`, () => {
      const { documentation } = service.getQuickInfoAtPosition(path, text.indexOf(use));
      const [definition] = service.getDefinitionAtPosition(path, text.indexOf(use));
      expect(ts.displayPartsToString(documentation)).to.equal('In cents.');
      expect(definition.textSpan.start).to.equal(text.indexOf('price: option'));
    });
  }
});

describe('in an editor', () => {
  const path = `${root}test/types/in-memory.ts`;
  const header = `
    import { complete, construct, createContainer, MethodObject, objectToken, option, param, token, valueToken } from 'callwire';
    import { spy } from 'callwire/testing';
    interface Post { id: number }
    const Notify = token<(text: string) => void>('notify', { default: console.log });
    const Db = valueToken<Map<string, string>>('db', { default: new Map() });
    const Users = objectToken<Set<string>>('users');
    class Sms { constructor(readonly account: string) {} call(_text: string) {} }
    class Publish extends MethodObject({ post: param<Post>(), draft: option().default(() => false), notify: Notify, db: Db }) {
      call() { return this.post.id; }
    }
    const app = createContainer().register('publish', Publish).register('other', () => 1);
  `;
  const files = new Map();
  const service = languageServiceFor(files);

  /**
   * Opens a file that ends with `line`, where `|` marks the cursor. A new file makes the compiler
   * start again, so the tests that are made in loops open theirs before any test runs.
   */
  function open(line) {
    const file = path.replace('.ts', `-${files.size}.ts`);
    files.set(file, header + line.replace('|', ''));
    return [file, header.length + line.indexOf('|')];
  }
  const hoverOver = (line) =>
    ts
      .displayPartsToString(service.getQuickInfoAtPosition(...open(line)).displayParts)
      .replace(/\s+/g, ' ');

  for (const use of [
    'app.call(',
    'app.resolve(',
    'app.override(',
    'app.with(',
    'app.createScope().call(',
    'complete(app).call(',
    'spy(app, ',
  ]) {
    const cursor = open(`${use}'|')`);
    it(`registered names complete inside ${use}'')`, () => {
      const { entries } = service.getCompletionsAtPosition(...cursor, {});
      expect(entries.map(({ name }) => name).filter(Boolean)).to.have.members(['publish', 'other']);
    });
  }

  const slips = {
    "app.register('config', { port: 1 })": 'use a valueToken',
    'app.register(Db, () => new Map())': 'use factory(needs, fn)',
    'app.override(Users, () => new Set())': 'use factory(needs, fn)',
    'app.register(Sms, () => new Sms(""))': 'use factory(needs, fn)',
    'app.register(Notify, Sms)': 'construct(Class, { args })',
    'app.with(Sms, Sms)': 'construct(Class, { args: [...] })',
    'construct(Sms, { args: [] })': 'List a key for each argument',
    'app.register(Sms, [])': 'List a key for each argument',
    'complete(app.register(Sms, [valueToken<string>("account")]))': 'register a provider for',
  };
  for (const [slip, cure] of Object.entries(slips)) {
    const [file] = open(slip);
    it(`${slip} gets an error that says in words how to fix it`, () => {
      const messages = errorsIn(service, file).map(({ message }) => message);
      expect(messages.join()).to.include(cure).and.not.include('~');
    });
  }

  it("a method object's call has a short hover, with no conditional type", () => {
    for (const line of [
      'Publish.|call',
      'Publish.|call({ id: 1 })',
      "app.|call('publish', { id: 1 })",
    ]) {
      expect(hoverOver(line))
        .to.include('param: Post')
        .and.have.length.below(350)
        .and.not.match(/extends|Param</);
    }
  });

  it("a method object's members for the compiler are only those that 0.3 had", () => {
    const cursor = open('declare const publish: Publish; publish.|');
    const { entries } = service.getCompletionsAtPosition(...cursor, {
      includeCompletionsWithInsertText: true,
    });
    expect(entries.map(({ name }) => name)).to.have.members([
      'call',
      'db',
      'draft',
      'notify',
      'post',
      '~fields',
      '~function',
    ]);
  });

  it('a resolved method object leads with the signature that was written', () => {
    expect(hoverOver("const |publish = app.resolve('publish')")).to.match(
      /^const publish: \(\(param: Post, options\?/,
    );
  });
});
