// A metadata polyfill changes the global `Reflect`, so each order of imports gets its own process.
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { here, run } from './support/shell.js';

const builds = { 'ES module': [], CommonJS: ['--no-experimental-require-module'] };

/** Builds one class with tsyringe, and a plain and a decorated one with callwire. */
const USE_BOTH = `
  const tsyringe = require('tsyringe');
  class Db {}
  class Repo { constructor(db) { this.db = db; } }
  Reflect.decorate([tsyringe.injectable(), Reflect.metadata('design:paramtypes', [Db])], Repo);

  class Shop {}
  Reflect.defineMetadata('inversify:tagged_props', { db: [{ key: 'inject', value: Db }] }, Shop);
  const app = require('callwire').createContainer().register(Db).register(Shop);
  console.log(tsyringe.container.resolve(Repo).db instanceof Db, app.resolve(Shop).db instanceof Db);`;

for (const [build, flags] of Object.entries(builds)) {
  const outputOf = (script) => run(process.execPath, [...flags, '-e', script]).trimEnd();

  describe(`the metadata polyfill of the ${build} build`, () => {
    it('is installed by the import where there is none', () => {
      expect(outputOf(`require('callwire'); ${USE_BOTH}`)).to.equal('true true');
    });

    for (const polyfill of ['@abraham/reflection', 'reflect-metadata']) {
      it(`is not loaded over ${polyfill}`, () => {
        const script = `
          require('${polyfill}');
          const members = () => Reflect.ownKeys(Reflect).map((key) => Reflect[key]);
          const before = members();
          require('callwire');
          ${USE_BOTH}
          assert.deepStrictEqual(members(), before);`;
        expect(outputOf(script)).to.equal('true true');
      });

      it(`may be replaced by ${polyfill}, even under a container that is in use`, () => {
        const script = `
          class First {}
          class Second {}
          const early = require('callwire').createContainer().register(First).register(Second);
          early.resolve(First);
          require('${polyfill}');
          ${USE_BOTH}
          assert(early.resolve(Second) instanceof Second);`;
        expect(outputOf(script)).to.equal('true true');
      });
    }
  });
}

describe('the metadata polyfill of a bundle', () => {
  for (const statement of [
    "import 'callwire'",
    "import { isCallable } from 'callwire'",
    "import { recorder } from 'callwire/testing'",
  ]) {
    it(`is installed by ${statement}, although the rest is dropped`, () => {
      const contents = `${statement}; console.log(typeof Reflect.getOwnMetadata);`;
      for (const conditions of [['module'], ['edge-light']]) {
        const stdin = { contents, resolveDir: here };
        const [{ text }] = buildSync({ stdin, conditions, bundle: true, write: false }).outputFiles;
        expect(run(process.execPath, [], { input: text })).to.equal('function\n');
      }
    });
  }
});
