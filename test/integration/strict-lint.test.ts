// The code that a new user copies first, under typescript-eslint's strict rules with none turned off.
import { mkdirSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { programOf } from '../support/pages.js';
import { work } from './support/shell.js';

describe("typescript-eslint's strict type-checked rules", () => {
  const cwd = `${work}strict-lint/`;
  const programs = {
    'readme.ts': programOf('README.md'),
    'guide.ts': programOf('docs/guide.md'),
    'floating.ts': `${programOf('docs/guide.md')}\napp.start();`,
  };
  let eslint;

  before(() => {
    const compilerOptions = { strict: true, module: 'nodenext', target: 'esnext', types: ['node'] };
    mkdirSync(cwd, { recursive: true });
    writeFileSync(`${cwd}tsconfig.json`, JSON.stringify({ compilerOptions }));
    for (const [file, text] of Object.entries(programs)) writeFileSync(cwd + file, text);
    const parserOptions = { projectService: true, tsconfigRootDir: cwd };
    eslint = new ESLint({
      cwd,
      overrideConfigFile: true,
      baseConfig: [...typescript.configs.strictTypeChecked, { languageOptions: { parserOptions } }],
    });
  });

  async function problemsIn(file) {
    const [{ messages }] = await eslint.lintFiles(file);
    return messages.map(({ line, ruleId, message }) => `${line}: ${ruleId ?? message}`);
  }

  for (const file of ['readme.ts', 'guide.ts']) {
    it(`find nothing in ${file}`, async () => {
      expect(await problemsIn(file)).to.eql([]);
    });
  }

  it("see callwire's types, and so a start() that nobody awaits", async () => {
    expect((await problemsIn('floating.ts')).join()).to.include('no-floating-promises');
  });
});
