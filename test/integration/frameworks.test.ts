// The files of the frameworks page, with those of fixtures/frameworks around them, against the real
// frameworks. Each pitfall is an edit of those files, so that nothing else differs from the cure.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { attempt, here, root, run, until, work } from './support/shell.js';

const folder = `${work}frameworks/`;
const fixtures = `${here}fixtures/frameworks/`;
const page = readFileSync(`${root}docs/frameworks.md`, 'utf8');
const blocks = [...page.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, text]) => {
  const [, recipe, file] = /^\/\/ (nest|vite|react)\/(\S+)\n/.exec(text) ?? [];
  if (!file) throw new Error(`This block does not start with its file's name:\n${text}`);
  return { recipe, file, text };
});

// The Vite section sends some readers to this file of the Next.js page.
const [, pool] = /(\/\/ lib\/pool\.ts\n[^]*?)```/.exec(
  readFileSync(`${root}docs/nextjs.md`, 'utf8'),
);
blocks.push({ recipe: 'vite', file: 'pool.ts', text: pool.replace('./database', '$&.js') });

/** Each project is a recipe, and then its edits as [file, old text, new text]. */
const projects = {
  nest: ['nest'],
  'nest-instance-type': [
    'nest',
    ['app.module.ts', /@Inject\(Follow\) (.*): Resolved<typeof Follow>/, '@Inject() $1: Follow'],
    ['app.module.ts', 'this.follow(name, body)', 'this.follow.call()'],
    ['app.module.ts', /@UseInterceptors.*/, ''],
  ],
  'nest-no-interceptor': ['nest', ['app.module.ts', /@UseInterceptors.*/, '']],
  'nest-any-refusal': ['nest', ['bad-request.ts', ' && error.path[0] === Operation.name', '']],
  'nest-module-destroy': [
    'nest',
    ['callwire.module.ts', ' implements OnApplicationShutdown', ''],
    ['callwire.module.ts', 'onApplicationShutdown()', 'onModuleDestroy()'],
  ],
  'nest-bare-stub': ['nest', ['faked.ts', '...noNestHooks, ', '']],
  vite: ['vite'],
  'vite-kept': [
    'vite',
    ['app.ts', 'const app = ', 'const app = (globalThis as any).keptContainer ??= '],
    ['app.ts', 'await restart(app)', 'await app.start()'],
  ],
  'vite-forgotten': ['vite', ['app.ts', 'await restart(app)', 'await app.start()']],
  'vite-hot-dispose': [
    'vite',
    [
      'app.ts',
      'await restart(app)',
      'import.meta.hot?.dispose(() => app.dispose());\nawait app.start()',
    ],
  ],
  'vite-one-pool': [
    'vite',
    ['app.ts', /import \{ connect \}.*/, "import { pool } from './pool.js';"],
    ['app.ts', 'factory({}, connect)', 'factory({}, pool)'],
    ['app.ts', 'await restart(app)', 'await app.start()'],
  ],
  react: ['react'],
};

function edit(path, from, to) {
  const text = readFileSync(path, 'utf8');
  const edited = text.replace(from, to);
  if (edited === text) throw new Error(`${path} does not have ${from}`);
  writeFileSync(path, edited);
}

function writeProject(name, target) {
  const [recipe, ...edits] = projects[name];
  cpSync(fixtures + recipe, target, { recursive: true });
  for (const { file, text } of blocks.filter((block) => block.recipe === recipe)) {
    writeFileSync(target + file, text);
  }
  const extras = recipe === 'react' ? ['room-in-state.tsx', 'room.test.tsx'] : ['database.ts'];
  for (const file of extras) cpSync(fixtures + file, target + file);
  for (const [file, from, to] of edits) edit(target + file, from, to);
}

function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

const failureOf = async (work) => {
  try {
    await work();
  } catch (error) {
    return error;
  }
};

describe('the frameworks page', () => {
  /** See fixtures/frameworks/database.ts. */
  let lab;
  let cleanups;

  before('type-checks and compiles every file, those of the pitfalls too', () => {
    rmSync(folder, { recursive: true, force: true });
    for (const name of Object.keys(projects)) writeProject(name, `${folder}source/${name}/`);
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      target: 'es2023',
      lib: ['es2023', 'dom'],
      types: ['node', 'vite/client'],
      jsx: 'react-jsx',
      skipLibCheck: true,
      isolatedModules: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      rootDir: 'source',
      outDir: 'compiled',
    };
    writeFileSync(
      `${folder}tsconfig.json`,
      JSON.stringify({ compilerOptions, include: ['source'] }),
    );
    run(process.execPath, [`${root}node_modules/typescript/bin/tsc`, '-p', folder]);
  });

  beforeEach(() => {
    lab = globalThis.databaseLab = { events: [] };
    cleanups = [];
  });

  afterEach(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
    for (const name of ['databaseLab', 'stopContainer', 'keptContainer', 'pool']) {
      Reflect.deleteProperty(globalThis, name);
    }
  });

  describe('NestJS', () => {
    /** `create` makes the Nest application from the project's exports. */
    async function serve(name, create) {
      const { NestFactory } = await import('@nestjs/core');
      const files = ['app.module', 'callwire.module', 'wiring'];
      const loading = files.map((file) => import(`${folder}compiled/${name}/${file}.js`));
      const project = Object.assign({}, ...(await Promise.all(loading)));
      const nest = await (create?.(project) ??
        NestFactory.create(project.AppModule, { logger: false, abortOnError: false }));
      const logged = [];
      const ignore = () => undefined;
      nest.useLogger({ log: ignore, warn: ignore, error: (error) => logged.push(error) });
      const app = nest.get(project.CONTAINER);
      app.override(project.Notify, ignore);
      cleanups.push(() => nest.getHttpServer().close());
      await nest.listen(0, '127.0.0.1');

      const url = `${await nest.getUrl()}/users/ada/followers`;
      // Without an agent no connection is kept alive, which would hold `close()` up.
      const options = { method: 'POST', agent: false };
      const post = (body) =>
        new Promise((resolve, reject) => {
          request(url, { ...options, headers: { 'content-type': 'application/json' } })
            .on('response', (response) =>
              resolve(json(response).then((body) => ({ status: response.statusCode, body }))),
            )
            .on('error', reject)
            .end(JSON.stringify(body));
        });
      return { ...project, nest, app, post, logged };
    }

    const grace = { follower: 'grace' };

    it('pitfall: a property typed as the class compiles, and gives a 500', async () => {
      const { post, logged } = await serve('nest-instance-type');
      expect((await post(grace)).status).to.equal(500);
      expect(logged.map(({ code }) => code)).to.eql(['INVALID_ARGUMENTS']);
    });

    it('gives a controller the function of a method object, and Nest a token by its id', async () => {
      const { post, nest, app, Db } = await serve('nest');
      expect(await post(grace)).to.eql({ status: 201, body: { id: 1 } });
      expect(nest.get(Db.id)).to.equal(app.resolve(Db));
    });

    it('pitfall: without the interceptor, a bad body is a 500', async () => {
      const { post } = await serve('nest-no-interceptor');
      expect((await post({ follower: '' })).status).to.equal(500);
    });

    it("answers 400 with the issues of the request's own arguments", async () => {
      const { post, logged } = await serve('nest');
      const cases = [
        [{ follower: '' }, ['follower']],
        [undefined, ['follower']],
        [{ ...grace, admin: true }, ['admin']],
        [{ ...grace, db: {} }, ['db']],
      ];
      for (const [sent, path] of cases) {
        const { status, body } = await post(sent);
        expect([status, body.issues.map((issue) => issue.path)]).to.eql([400, [path]]);
      }
      expect(logged).to.eql([]);
      expect(lab.events).to.eql(['open']);
    });

    /** A good request, for which `Follow` calls a method object that refuses its argument. */
    async function postWithBugInside(name) {
      const { MethodObject, param } = await import('callwire');
      const { z } = await import('zod');
      class SendSms extends MethodObject({ text: param(z.string().max(3)) }) {
        call() {}
      }
      const { post, app, Notify, logged } = await serve(name);
      app.override(Notify, SendSms);
      return [(await post(grace)).status, logged.map(({ path }) => path)];
    }

    it('pitfall: a 400 for every refusal blames the client for a bug, and logs nothing', async () => {
      expect(await postWithBugInside('nest-any-refusal')).to.eql([400, []]);
    });

    it('answers 500, and logs the error, when a nested method object refuses', async () => {
      expect(await postWithBugInside('nest')).to.eql([500, [['SendSms', 'text']]]);
    });

    /** Closes Nest while a request is in the database, and lets the request go on afterwards. */
    async function closeDuringRequest(name) {
      const { post, nest } = await serve(name);
      const [arrived, held] = [gate(), gate()];
      lab.during = (step) => step === 'insert' && (arrived.open(), held.opened);
      const response = post(grace);
      await arrived.opened;

      let hasSettled = false;
      const closed = failureOf(() => nest.close()).finally(() => (hasSettled = true));
      await until(() => hasSettled || !nest.getHttpServer().listening);
      held.open();
      return { status: (await response).status, code: (await closed)?.code };
    }

    it('pitfall: disposing in onModuleDestroy fails the request, and close() rejects', async () => {
      const outcome = await closeDuringRequest('nest-module-destroy');
      expect(outcome).to.eql({ status: 500, code: 'DISPOSED' });
      expect(lab.events).to.eql(['open', 'close']);
    });

    it('finishes the request, closes the database once, and resolves close()', async () => {
      expect(await closeDuringRequest('nest')).to.eql({ status: 201, code: undefined });
      expect(lab.events).to.eql(['open', 'insert', 'close']);
    });

    it('keeps the database open for the shutdown hook of a deeply imported module', async () => {
      const { Module } = await import('@nestjs/common');
      const { NestFactory } = await import('@nestjs/core');
      const moduleOf = (Class, ...imports) => (Module({ imports })(Class), Class);
      const { nest, Db, logged } = await serve('nest', ({ AppModule }) => {
        const Audit = moduleOf(
          class {
            onApplicationShutdown = () => db.insert('audit', {});
          },
        );
        const deep = [1, 2, 3].reduce((inner) => moduleOf(class {}, inner), Audit);
        return NestFactory.create(moduleOf(class {}, AppModule, deep), { logger: false });
      });
      const db = nest.get(Db.id);
      await nest.close();
      expect(logged).to.eql([]);
      expect(lab.events).to.eql(['open', 'insert', 'close']);
    });

    it("pitfall: Nest's overrideProvider does not reach a method object", async () => {
      const { Test } = await import('@nestjs/testing');
      const { post } = await serve('nest', async ({ AppModule, Db }) => {
        const builder = Test.createTestingModule({ imports: [AppModule] });
        const faked = builder.overrideProvider(Db.id).useValue({ insert: async () => 7 });
        return (await faked.compile()).createNestApplication();
      });
      expect((await post(grace)).body).to.eql({ id: 1 });
    });

    const testOf = (name) =>
      attempt(process.execPath, [
        '--test-reporter=tap',
        `${folder}compiled/${name}/follow.test.js`,
      ]);

    it('pitfall: Nest calls onModuleInit on a bare stub', () => {
      const { status, stdout } = testOf('nest-bare-stub');
      expect(status).to.equal(1);
      expect(stdout).to.include('FORBIDDEN_CALL').and.include('onModuleInit');
    });

    it("passes a test with the page's stub, where opening the real database would throw", () => {
      const { status, stdout, stderr } = testOf('nest');
      expect(status, stdout + stderr).to.equal(0);
      expect(stdout).to.include('# pass 1');
    });
  });

  describe('reloading under Vite', () => {
    const loaders = {
      ssrLoadModule: (server, url) => server.ssrLoadModule(url),
      'the module runner': (server, url) => server.environments.ssr.runner.import(url),
    };
    let servers = 0;

    /** Serves a copy of the project. `save()` edits notes.ts, and waits for Vite to reload it. */
    async function develop(name, load) {
      const { createServer } = await import('vite');
      const project = `${folder}running/${++servers}/`;
      writeProject(name, project);
      writeFileSync(
        `${project}entry.ts`,
        "export * from './app.js'; export * from './notes.js'; export * from './restart.js';",
      );
      const server = await createServer({
        root: project,
        cacheDir: `${project}cache`,
        configFile: false,
        logLevel: 'silent',
        optimizeDeps: { noDiscovery: true },
        environments: { other: {} },
        server: {
          middlewareMode: true,
          ws: false,
          // Otherwise the watcher may report one save twice, or drop a save that follows another.
          watch: { awaitWriteFinish: { stabilityThreshold: 50, pollInterval: 10 } },
        },
      });
      cleanups.push(() => server.close());
      const entry = () => load(server, '/entry.ts');
      let latest = await entry();
      await until(() => Object.values(server.watcher.getWatched()).flat().includes('notes.ts'));

      let saves = 0;
      return {
        add: (user) => latest.app.call(latest.AddNote, { user, text: 'Buy milk' }),
        loadInOtherEnvironment: () => server.environments.other.runner.import('/entry.ts'),
        async save() {
          const { AddNote } = latest;
          edit(`${project}notes.ts`, /`.* note/, `\`Edit ${++saves} added note`);
          await until(async () => (latest = await entry()).AddNote !== AddNote);
        },
      };
    }

    it('pitfall: with ssrLoadModule, a container that is kept skips the authorising wrap', async () => {
      const { add, save } = await develop('vite-kept', loaders.ssrLoadModule);
      expect((await failureOf(() => add('guest'))).message).to.equal('Forbidden');
      await save();
      expect(await add('guest')).to.equal('Edit 1 added note 1');
    });

    it('pitfall: with the module runner, a container that is kept meets new tokens', async () => {
      const { add, save } = await develop('vite-kept', loaders['the module runner']);
      await save();
      expect((await failureOf(() => add('admin'))).code).to.equal('DUPLICATE');
    });

    it('pitfall: restart disposes a container that another environment still uses', async () => {
      const { add, loadInOtherEnvironment } = await develop('vite', loaders.ssrLoadModule);
      await loadInOtherEnvironment();
      expect((await failureOf(() => add('admin'))).code).to.equal('DISPOSED');
    });

    it('a pool that is kept serves two environments, and a request that outlasts a save', async () => {
      const { add, save, loadInOtherEnvironment } = await develop(
        'vite-one-pool',
        loaders.ssrLoadModule,
      );
      await loadInOtherEnvironment();
      const held = gate();
      lab.during = (step) => step === 'insert' && held.opened;
      const running = add('admin');
      await save();
      held.open();
      expect([await running, await add('admin')]).to.eql(['Added note 1', 'Edit 1 added note 2']);
      expect((await failureOf(() => add('guest'))).message).to.equal('Forbidden');
      expect(lab.events).to.eql(['open', 'insert', 'insert']);
    });

    for (const [loader, load] of Object.entries(loaders)) {
      describe(`with ${loader}`, () => {
        for (const [name, how] of [
          ['vite-forgotten', 'a container that is forgotten'],
          ['vite-hot-dispose', 'import.meta.hot.dispose'],
        ]) {
          it(`pitfall: ${how} leaves three databases open after two saves`, async () => {
            const { save } = await develop(name, load);
            await save();
            await save();
            expect(lab.events).to.eql(['open', 'open', 'open']);
          });
        }

        it('runs the new code behind the wrap, with one database open', async () => {
          const { add, save } = await develop('vite', load);
          await save();
          await save();
          expect(lab.events).to.eql(['open', 'close', 'open', 'close', 'open']);
          expect((await failureOf(() => add('guest'))).message).to.equal('Forbidden');
          expect(await add('admin')).to.equal('Edit 2 added note 1');
        });
      });
    }

    async function restartWithDatabase() {
      const { createContainer, factory, valueToken } = await import('callwire');
      const { restart } = await import(`${folder}compiled/vite/restart.js`);
      const { connect } = await import(`${folder}compiled/vite/database.js`);
      return (hook = () => undefined) =>
        restart(
          createContainer().register(valueToken('db'), factory({}, connect)).onStart({}, hook),
        );
    }

    it('takes overlapping reloads in turn', async () => {
      const reload = await restartWithDatabase();
      lab.during = () => new Promise(setImmediate);
      await Promise.all([reload(), reload(), reload()]);
      expect(lab.events).to.eql(['open', 'close', 'open', 'close', 'open']);
    });

    it('closes what a failed start has opened, at the next reload', async () => {
      const reload = await restartWithDatabase();
      const failure = await failureOf(() => reload(() => Promise.reject(new Error('A typo'))));
      expect(failure.code).to.equal('BUILD_FAILED');
      await reload();
      expect(lab.events).to.eql(['open', 'close', 'open']);
    });
  });

  describe('React', () => {
    it('passes the tests in fixtures/frameworks', () => {
      const vitest = `${here}node_modules/vitest/vitest.mjs`;
      const options = ['--root', `${folder}source/react`, '--no-cache'];
      const printed = run(process.execPath, [vitest, 'run', ...options]);
      expect(stripVTControlCharacters(printed)).to.match(/Tests\s+10 passed \(10\)/);
    });
  });
});
