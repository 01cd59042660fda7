// The files of docs/transactions.md and docs/clients.md, and the database that they expect.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import pg from 'pg';
import { startPostgres } from './databases.js';
import { here, root, run, work } from './shell.js';

const folder = `${work}transactions/`;
let isCompiled = false;

export const pathOf = (name) => `${folder}compiled/${name}.js`;
export const load = async (...names) =>
  Object.assign({}, ...(await Promise.all(names.map((name) => import(pathOf(name))))));

/** The pages' blocks, each of which starts with its file's name. */
export const blocks = ['transactions', 'clients'].flatMap((page) => {
  const text = readFileSync(`${root}docs/${page}.md`, 'utf8');
  return [...text.matchAll(/^```typescript\n([^]*?)^```/gm)].map(([, block]) => block);
});

export const SCHEMA = `
  drop table if exists notes, counter, checked_at_commit;
  create table notes (text text primary key);
  create table counter as select 0 as n;
  create table checked_at_commit (n int unique deferrable initially deferred);`;

/** Three accounts of 100 each, for the recipes of 0.3. */
export const ACCOUNTS = `
  drop table if exists accounts, audit;
  create table accounts (id int primary key, balance int not null check (balance >= 0));
  create table audit (text text);
  insert into accounts select generate_series(1, 3), 100;`;

function generatePrismaClient() {
  // Generating runs no engine, but Prisma would download one unless it is told of a program.
  const env = {
    ...process.env,
    CHECKPOINT_DISABLE: '1',
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  };
  run(`${here}node_modules/.bin/prisma`, ['generate'], { cwd: `${folder}source`, env });
}

/** Type-checks the pages' blocks along with fixtures/transactions, and compiles them. */
function compile() {
  rmSync(folder, { recursive: true, force: true });
  cpSync(`${here}fixtures/transactions`, `${folder}source`, { recursive: true });
  for (const text of blocks) {
    const [, file] = /^\/\/ (\S+\.ts)\n/.exec(text) ?? [];
    if (!file) throw new Error(`This block does not start with its file's name:\n${text}`);
    writeFileSync(`${folder}source/${file}`, text);
  }
  const postgres = readFileSync(`${folder}source/postgres.ts`, 'utf8');
  writeFileSync(`${folder}source/postgres-3.ts`, postgres.replace("'postgres'", "'postgres-3'"));
  generatePrismaClient();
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
 * Gives the enclosing `describe` the compiled pages, and a PostgreSQL that is reset for each test.
 * Returns a function that reads a column through a connection of its own, so only what is committed.
 */
export function usePageAndPostgres(schema = SCHEMA) {
  const urlBefore = process.env.DATABASE_URL;
  let postgres, observer;

  before('type-checks the pages, and starts PostgreSQL', async () => {
    if (!isCompiled) compile();
    postgres = await startPostgres();
    process.env.DATABASE_URL = postgres.url;
    observer = new pg.Client(postgres.url);
    await observer.connect();
  });
  beforeEach(() => observer.query(schema));
  after(async () => {
    if (urlBefore === undefined) delete process.env.DATABASE_URL;
    else process.env.DATABASE_URL = urlBefore;
    await observer?.end();
    await postgres?.stop();
  });

  return async (text) => (await observer.query({ text, rowMode: 'array' })).rows.flat();
}
