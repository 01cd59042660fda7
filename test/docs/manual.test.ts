import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createContainer } from 'callwire';
import { expect } from 'chai';
import ts from 'typescript';
import { main } from '../../lib/cli/main.js';
import { errorsIn, languageServiceFor, root } from '../support/compile.js';
import { blocksOf, programOf } from '../support/pages.js';
import { linesFrom } from '../support/run.js';

const read = (path) => readFileSync(join(root, path), 'utf8');
const pages = ['README.md', ...readdirSync(`${root}docs`).map((name) => `docs/${name}`)].filter(
  (path) => path.endsWith('.md'),
);

describe('the manual', () => {
  const folder = `${root}test/docs/generated/`;
  const programs = pages
    .map((page) => ({
      page,
      path: `${folder}${basename(page, '.md')}.ts`,
      text: programOf(page),
    }))
    .filter(({ text }) => text !== '');
  const files = new Map(programs.map(({ path, text }) => [path, text]));
  const services = {};
  before(() => mkdirSync(folder, { recursive: true }));

  const usesDecorators = (page) => page === 'docs/inversify.md';

  function run({ page, path, text }) {
    const experimentalDecorators = usesDecorators(page);
    const compilerOptions = { experimentalDecorators, target: 'es2022', module: 'esnext' };
    const script = path.replace(/ts$/, 'js');
    writeFileSync(script, ts.transpileModule(text, { compilerOptions }).outputText);
    return linesFrom(script);
  }

  const runs = [];
  for (const [index, { page, path }] of programs.entries()) {
    it(`${page}: its TypeScript compiles and runs`, async () => {
      // The next page starts too, so that two run side by side.
      for (const each of [index, index + 1]) runs[each] ??= programs[each] && run(programs[each]);

      const experimentalDecorators = usesDecorators(page);
      services[experimentalDecorators] ??= languageServiceFor(files, {
        experimentalDecorators,
        erasableSyntaxOnly: true,
      });
      expect(errorsIn(services[experimentalDecorators], path)).to.eql([]);
      await runs[index];
    });
  }

  it('shows what the command prints', async () => {
    const commands = blocksOf('docs/command.md', 'console').join('').split('$ callwire ').slice(1);
    expect(commands).not.to.eql([]);
    for (const [command, ...expected] of commands.map((text) => text.trimEnd().split('\n'))) {
      const printed = [];
      const print = (text) => printed.push(...text.split('\n'));
      await main(command.replaceAll("'", '').split(' '), { out: print, error: print });
      expect(printed).to.eql(expected);
    }
  });

  it('explains every error code', () => {
    const codes = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code);
    expect(codes(read('docs/errors.md'), /^\| `(\w+)`/gm)).to.eql(
      codes(read('lib/errors/callwire-error.ts'), /\| '([A-Z_]+)'/g),
    );
  });

  it('lists every exported value and every method in api.md, and nothing else', async () => {
    const { exports } = JSON.parse(read('package.json'));
    const entryPoints = Object.keys(exports).filter((path) => !path.endsWith('.json'));
    const modules = await Promise.all(
      entryPoints.map((path) => import(`callwire${path.slice(1)}`)),
    );
    const methodsOf = (object) =>
      Object.getPrototypeOf(object)
        ? [...Object.getOwnPropertyNames(object), ...methodsOf(Object.getPrototypeOf(object))]
        : [];
    const app = createContainer().register('send', () => {});
    const methods = [app, app.createScope(), app.override('send', () => {})].flatMap(methodsOf);
    const names = new Set([...modules.flatMap(Object.keys), ...methods]);
    names.delete('constructor');

    const rows = read('docs/api.md').matchAll(/^\| `(?:\w+\.)?(\w+).*\]\(/gm);
    expect([...rows].map(([, name]) => name)).to.have.members([...names]);
  });

  it('has no broken link', () => {
    const anchorsIn = (page) =>
      [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title.toLowerCase().replaceAll(/[,./]/g, '').replaceAll(' ', '-'),
      );
    for (const page of pages) {
      for (const [link, file, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        expect(existsSync(join(root, target)), `${page} ${link}`).to.equal(true);
        if (anchor) expect(anchorsIn(target), `${page} ${link}`).to.include(anchor);
      }
    }
  });
});
