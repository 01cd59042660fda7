import { createContainer, MethodObject, option, param, Service, token } from 'callwire';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import sinon from 'sinon';
import { refuses } from '../support/errors.js';
import { warningsFrom } from '../support/warnings.js';

const Send = token('send', { default: () => 'sent' });
const fields = { limit: option().optional(), size: option().default(() => 3), send: Send };
const app = createContainer();

const builds = {
  'native fields': { useDefineForClassFields: true, target: 'es2022' },
  'fields defined by a helper': { useDefineForClassFields: true, target: 'es2020' },
  'assigned fields': { useDefineForClassFields: false, target: 'es2020' },
};

for (const [name, { useDefineForClassFields, target }] of Object.entries(builds)) {
  describe(`a class field with the name of a declared field, minified with ${name}`, () => {
    function compile(members, base = MethodObject, declared = fields) {
      const { code } = transformSync(
        `made(class Page extends Base { other = 1; ${members}; call() { return this; } })`,
        {
          loader: 'ts',
          minify: true,
          target,
          tsconfigRaw: { compilerOptions: { useDefineForClassFields } },
        },
      );
      let Page;
      new Function('Base', 'made', code)(base(declared), (Class) => (Page = Class));
      return Page;
    }
    const isRefused = (action, field) =>
      refuses(action, 'INVALID_DEFINITION', `"${field}" is also a class field`);

    it('is refused each time that it replaces an argument that the caller passed', () => {
      const Page = compile('limit = 10');
      expect([Page.call().limit, Page.call({ limit: 10 }).limit]).to.eql([10, 10]);
      isRefused(() => Page.call({ limit: 5 }), 'limit');
      isRefused(() => app.call(Page, { limit: 5 }), 'limit');
      isRefused(() => compile('id = 1', MethodObject, { id: param() }).call(2), 'id');
    });

    it('may build on the argument, directly or through a method', () => {
      const doubling = [
        'limit = this.limit * 2',
        'limit = this.twice(); twice() { return this.limit * 2 }',
      ];
      for (const Page of doubling.map((members) => compile(members))) {
        expect([5, 6].map((limit) => Page.call({ limit }).limit)).to.eql([10, 12]);
      }
    });

    it('may replace a collaborator or a default', () => {
      const page = compile("send = () => 'own'; size = 4").call();
      expect([page.send(), page.size]).to.eql(['own', 4]);
    });

    it('leaves the first instance as plain as later instances', () => {
      const Page = compile('');
      const [first, second] = [1, 2].map(() =>
        Object.getOwnPropertyDescriptors(Page.call({ limit: 5 })),
      );
      expect(first).to.eql(second);
      expect(Object.keys(first)).to.eql(Object.keys(second));
    });

    it('lets a constructor freeze its instance', () => {
      const Page = compile('constructor(o) { super(o); Object.freeze(this) }', Service);
      const page = app.create(Page, { limit: 5 });
      expect(() => (page.limit = 6)).to.throw(TypeError);
      expect(page.limit).to.equal(5);
    });

    it('gets one warning in a service, when it first replaces an argument', () => {
      const Page = compile('limit = 10', Service);
      const limitsFor = (...limits) => limits.map((limit) => app.create(Page, { limit }).limit);
      expect(warningsFrom(() => limitsFor(undefined))).to.eql([]);
      const warnings = warningsFrom(() => expect(limitsFor(5, 6)).to.eql([10, 10]));
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include('"limit" was replaced during construction');
    });

    it('gets no warning in a service for replacing a collaborator or a default', () => {
      const Page = compile("send = () => 'own'; size = 4", Service);
      expect(warningsFrom(() => app.create(Page, { limit: 5 }))).to.eql([]);
    });

    it('only warns in a method object whose own constructor assigns it', () => {
      const Page = compile('constructor(a, ...rest) { super(a, ...rest); this.limit = 3 }');
      const warnings = warningsFrom(() => expect(Page.call({ limit: 5 }).limit).to.equal(3));
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.include('read this.limit first');
    });

    it('gets no warning in a method object that reads the argument first', () => {
      for (const members of [
        'constructor(...all) { super(...all); this.limit = Math.min(this.limit, 2) }',
        'constructor(a, ...rest) { super(a, ...rest); this.limit = Math.min(this.limit, 2) }',
        'limit = this.limit - 3; constructor(a, ...rest) { super(a, ...rest) }',
      ]) {
        const Page = compile(members);
        expect(warningsFrom(() => expect(Page.call({ limit: 5 }).limit).to.equal(2))).to.eql([]);
      }
    });

    it("names the code that silences a service's warning", () => {
      const emitWarning = sinon.stub(process, 'emitWarning');
      try {
        app.create(compile('limit = this.limit * 2', Service), { limit: 5 });
      } finally {
        emitWarning.restore();
      }
      const [[message, , code]] = emitWarning.args;
      expect(code).to.equal('CALLWIRE_REPLACED_FIELD');
      expect(message).to.include(`--disable-warning=${code}`);
    });

    if (!useDefineForClassFields) return;

    it('is refused when it has no value, and so erases a collaborator, a default or an argument', () => {
      isRefused(() => compile('send').call(), 'send');
      isRefused(() => compile('size').call(), 'size');
      isRefused(() => compile('limit').call({ limit: 5 }), 'limit');
    });

    it('gets a warning in a service when it has no value', () => {
      for (const name of ['send', 'size', 'limit']) {
        const Page = compile(name, Service);
        const [warning] = warningsFrom(() => [{}, { limit: 5 }].map((o) => app.create(Page, o)));
        expect(warning).to.include(`"${name}" was replaced`);
      }
    });
  });
}

describe("a service's own constructor", () => {
  const deeds = {
    'seals its instance': Object.seal,
    'freezes it': Object.freeze,
    'makes a field read-only': (self) => Object.defineProperty(self, 'limit', { writable: false }),
    'assigns a field': (self) => (self.limit = 3),
    'deletes a field': (self) => delete self.limit,
    'copies its descriptors': (self) => (self.seen = Object.getOwnPropertyDescriptors(self)),
    'puts a getter over a field': (self) =>
      Object.defineProperty(self, 'limit', { get: expect.fail }),
  };
  for (const [deed, act] of Object.entries(deeds)) {
    it(`makes the same instance under create as under new, if it ${deed}`, () => {
      class Page extends Service({ limit: option(), size: option().default(() => 3) }) {
        constructor(...args) {
          super(...args);
          act(this);
        }
      }
      warningsFrom(() =>
        expect(Object.getOwnPropertyDescriptors(app.create(Page, { limit: 5 }))).to.eql(
          Object.getOwnPropertyDescriptors(new Page({ limit: 5 })),
        ),
      );
    });
  }
});
