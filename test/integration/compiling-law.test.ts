// Law: compiling changes nothing. One corpus gives the same results after every compiler, apart
// from the kinds that docs/callables.md says cannot be told. callwire's own code is held to it too.
import { EventEmitter } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import babel from '@babel/core';
import swc from '@swc/core';
import * as callwire from 'callwire';
import { expect } from 'chai';
import esbuild from 'esbuild';
import istanbul from 'istanbul-lib-instrument';
import sinon from 'sinon';
import { minify_sync } from 'terser';
import ts from 'typescript';
import { here, root, run, work } from './support/shell.js';

const corpus = readFileSync(`${here}fixtures/corpus/corpus.js`, 'utf8');

const tsc = (target, useDefineForClassFields) => (code) =>
  ts.transpileModule(code, {
    compilerOptions: { target, useDefineForClassFields, ignoreDeprecations: '6.0' },
  }).outputText;
const withEsbuild = (options) => (code) => esbuild.transformSync(code, options).code;
const withSwc = (target) => (code) =>
  swc.transformSync(code, { isModule: false, jsc: { target } }).code;
const withBabel = (targets) => (code) =>
  babel.transformSync(code, {
    sourceType: 'script',
    configFile: false,
    presets: [['@babel/preset-env', { targets }]],
  }).code;

/** Each compiler, with the year of the syntax that it writes. */
const compilers = {
  'no compiler': [2022, (code) => code],
  'tsc for ES2022': [2022, tsc('es2022', true)],
  'tsc for ES2020': [2020, tsc('es2020', false)],
  'tsc for ES2020, defining fields': [2020, tsc('es2020', true)],
  'tsc for ES2015': [2015, tsc('es2015', false)],
  'tsc for ES5': [2009, tsc('es5', false)],
  'tsc for ES5, defining fields': [2009, tsc('es5', true)],
  'esbuild, keeping names': [2022, withEsbuild({ keepNames: true })],
  'esbuild for ES2020, minifying': [2020, withEsbuild({ target: 'es2020', minify: true })],
  'esbuild for ES2015, minifying': [2015, withEsbuild({ target: 'es2015', minify: true })],
  'swc for ES2020': [2020, withSwc('es2020')],
  'swc for ES5': [2009, withSwc('es5')],
  'Babel for Node 10': [2018, withBabel({ node: '10' })],
  'Babel for ES5': [2009, withBabel({ ie: '11' })],
};
const afterwards = {
  '': (code) => code,
  ', then terser': (code) => minify_sync(code, { toplevel: true }).code,
  ', then istanbul': (code) =>
    istanbul
      .createInstrumenter({ coverageVariable: '__corpus__' })
      .instrumentSync(code, 'corpus.js'),
};

const HELLO = 'Hello Ann';
const expected = {
  'a function': 'Hello Ann, this.call = nothing',
  'a lambda': HELLO,
  'an async function': HELLO,
  'a generator': 'A',
  'an object with call': HELLO,
  'a bound method': HELLO,
  'a class with call': HELLO,
  'a class that inherits call': HELLO,
  'a class with a static call': HELLO,
  'a class that inherits a static call': HELLO,
  'a class with only fields': HELLO,
  'a class that inherits a call field': HELLO,
  'a subclass with a call field': HELLO,
  'a class that only mentions call': false,
  'a class as a key': 'url',
  'a class under an objectToken': 'url',
  'a constructor with a parameter': 'INVALID_DEFINITION',
  'an inherited constructor': ['none', 'warned'],
  'an inherited constructor, and a field': ['none', 'warned'],
  'an inherited constructor, with []': 'none',
  'a constructor that fixes its arguments': 'fixed',
  'a subclass of EventEmitter': false,
  'a subclass of a subclass of it': [false, 'warned'],
  'an injected function': 'sentAnn',
  'an async factory': 'Hello Ann, this.call = nothing',
  'async middleware, in a copy': 'fake!',
  'a method object': 'sentAnn',
  'a method object with its own static call': 'ANN',
  'an extended method object': 'sentAnn',
  'a service with a constructor': 'sentAnnsentBo',
  'a field over an argument': 'INVALID_DEFINITION',
  'a field that builds on an argument': 10,
  'a field that replaces a collaborator': 'own',
  'a field over an argument of a service': [10, 'warned'],
  'a default parameter of a constructor': 3,
  'an async type, with an async call': 'Ann',
  'an async type, with an async call field': 'Ann',
};

/** The limits that the manual states. Each is a refusal, and never a wrong result. */
function limitsOf(name, year) {
  return [
    ...(year < 2017
      ? ['an async type, with an async call', 'an async type, with an async call field']
      : []),
    ...(name.startsWith('tsc for ES5') ? ['a default parameter of a constructor'] : []),
  ];
}

async function outcomesOf(code, library = callwire) {
  const cases = [];
  new Function('callwire', 'report', 'EventEmitter', code)(
    library,
    (...each) => cases.push(each),
    EventEmitter,
  );
  const outcomes = {};
  for (const [name, run] of cases) {
    const warn = sinon.stub(process, 'emitWarning');
    const outcome = await (async () => run())().catch((error) => error.code ?? String(error));
    warn.restore();
    outcomes[name] = warn.called ? [outcome, 'warned'] : outcome;
  }
  return outcomes;
}

describe('one corpus of classes and functions gives the same results after', () => {
  for (const [name, [year, compile]] of Object.entries(compilers)) {
    for (const [then, postProcess] of Object.entries(afterwards)) {
      it(name + then, async () => {
        const refused = limitsOf(name, year).map((kind) => [kind, 'INVALID_DEFINITION']);
        expect(await outcomesOf(postProcess(compile(corpus)))).to.eql({
          ...expected,
          ...Object.fromEntries(refused),
        });
      });
    }
  }
});

const minifiers = {
  esbuild: withEsbuild({ minify: true, format: 'esm' }),
  terser: (code) => minify_sync(code, { module: true, compress: { passes: 2 } }).code,
  swc: (code) => swc.minifySync(code, { module: true, compress: true, mangle: true }).code,
};

for (const [name, minify] of Object.entries(minifiers)) {
  describe(`callwire itself, bundled and then minified by ${name},`, () => {
    const cwd = `${work}minified-by-${name}/`;
    const installed = `${cwd}node_modules/callwire/`;

    before(() => {
      const contents = ['callwire', 'callwire/testing', 'callwire/context']
        .map((entry) => `export * from '${entry}';`)
        .join('');
      const [{ text }] = esbuild.buildSync({
        stdin: { contents, resolveDir: work },
        bundle: true,
        format: 'esm',
        external: ['node:*'],
        write: false,
      }).outputFiles;
      const exports = { '.': './all.mjs', './*': './all.mjs' };
      mkdirSync(installed, { recursive: true });
      writeFileSync(`${installed}package.json`, JSON.stringify({ exports }));
      writeFileSync(`${installed}all.mjs`, minify(text));
    });

    it('gives the same results for the corpus', async () => {
      const minified = await import(`${installed}all.mjs`);
      expect(minified.createContainer.name).not.to.equal('createContainer');
      expect(await outcomesOf(corpus, minified)).to.eql(expected);
    });

    it('passes the scenarios', () => {
      const filter = (path) => !path.endsWith('node_modules');
      for (const path of ['.mocharc.json', 'test/scenarios', 'test/support', 'docs/examples']) {
        cpSync(root + path, cwd + path, { recursive: true, filter });
      }
      const mocha = `${root}node_modules/mocha/bin/mocha.js`;
      expect(run(process.execPath, [mocha], { cwd })).to.match(/\d+ passing/);
    });
  });
}
