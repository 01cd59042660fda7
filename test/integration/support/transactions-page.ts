// The files of docs/transactions.md, and the database that they expect.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import pg from 'pg';
import { startPostgres } from './databases.js';
import { here, root, run, work } from './shell.js';

const folder = `${work}transactions/`;
let isCompiled = false;

export const pathOf = (name) => `${folder}compiled/${name}.js`;
export const load = async (...names) =>
  Object.assign({}, ...(await Promise.all(names.map((name) => import(pathOf(name))))));

export const page = readFileSync(`${root}docs/transactions.md`, 'utf8');

/** Three accounts of 100 each. */
export const SCHEMA = `
  drop table if exists accounts, audit;
  create table accounts (id int primary key, balance int not null check (balance >= 0));
  create table audit (text text);
  insert into accounts select generate_series(1, 3), 100;`;

/** Type-checks the page's blocks along with fixtures/transactions, and compiles them. */
function compile() {
  rmSync(folder, { recursive: true, force: true });
  cpSync(`${here}fixtures/transactions`, `${folder}source`, { recursive: true });
  for (const [, text] of page.matchAll(/^```typescript\n([^]*?)^```/gm)) {
    const [, file] = /^\/\/ (\S+\.ts)\n/.exec(text) ?? [];
    if (!file) throw new Error(`This block does not start with its file's name:\n${text}`);
    writeFileSync(`${folder}source/${file}`, text);
  }
  const compilerOptions = {
    strict: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
    module: 'nodenext',
    target: 'es2023',
    lib: ['es2023', 'esnext.disposable'],
    types: ['node'],
    skipLibCheck: true,
    rootDir: 'source',
    outDir: 'compiled',
  };
  writeFileSync(`${folder}tsconfig.json`, JSON.stringify({ compilerOptions, include: ['source'] }));
  run(process.execPath, [`${root}node_modules/typescript/bin/tsc`, '-p', folder]);
  isCompiled = true;
}

/**
 * Gives the enclosing `describe` the compiled page, and a PostgreSQL that is reset for each test.
 * Returns a function that reads a column through a connection of its own, so only what is committed.
 */
export function usePageAndPostgres() {
  const urlBefore = process.env.DATABASE_URL;
  let postgres, observer;

  before('type-checks the page, and starts PostgreSQL', async () => {
    if (!isCompiled) compile();
    postgres = await startPostgres();
    process.env.DATABASE_URL = postgres.url;
    observer = new pg.Client(postgres.url);
    await observer.connect();
  });
  beforeEach(() => observer.query(SCHEMA));
  after(async () => {
    if (urlBefore === undefined) delete process.env.DATABASE_URL;
    else process.env.DATABASE_URL = urlBefore;
    await observer?.end();
    await postgres?.stop();
  });

  return async (text) => (await observer.query({ text, rowMode: 'array' })).rows.flat();
}
