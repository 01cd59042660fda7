// Each runtime is fetched from npm, into a user's project that has the packed package.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { deliveryStory } from '../scenarios/delivery-story.js';
import { folderWith } from '../support/folders.js';
import { attempt, here, install, root, tarball } from './support/shell.js';

const REQUESTS = ['handled a', 'handled b', 'handled c', 'handled undefined'];

describe('the delivery story and callwire/context', () => {
  let cwd;
  before(() => {
    cwd = folderWith(
      {
        'package.json': '{"private":true,"type":"module"}',
        'main.js': "import './delivery.ts'; import { serve } from './context.js'; await serve();",
        'worker.js':
          "import './delivery.ts'; import { serve } from './context.js'; export default { test: serve };",
      },
      'callwire-user-',
    );
    copyFileSync(`${root}docs/examples/delivery.ts`, join(cwd, 'delivery.ts'));
    copyFileSync(`${here}fixtures/runtimes/context.js`, join(cwd, 'context.js'));
    install(cwd, 'bun@1', 'deno@2', 'workerd@1', tarball);
  });

  function linesFrom(runtime, ...args) {
    const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const { status, stdout, stderr } = attempt(join(cwd, 'node_modules/.bin', runtime), args, {
      cwd,
      env,
    });
    expect(status, stdout + stderr).to.equal(0);
    return stdout.trimEnd().split('\n');
  }

  it('run on Bun', () => {
    expect(linesFrom('bun', 'main.js')).to.eql([...deliveryStory, ...REQUESTS]);
  });

  it('run on Deno, with no permissions', () => {
    expect(linesFrom('deno', 'run', 'main.js')).to.eql([...deliveryStory, ...REQUESTS]);
  });

  for (const conditions of [['workerd'], ['module']]) {
    it(`run on workerd, bundled with the condition ${conditions}`, () => {
      const bundling = { bundle: true, format: 'esm', target: 'es2022', external: ['node:*'] };
      buildSync({
        ...bundling,
        conditions,
        entryPoints: [join(cwd, 'worker.js')],
        outfile: join(cwd, 'bundle.js'),
      });
      writeFileSync(
        join(cwd, 'config.capnp'),
        `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "bundle.js", esModule = embed "bundle.js")],
        compatibilityDate = "2025-06-01",
        compatibilityFlags = ["nodejs_als"],
      ))]);`,
      );
      expect(linesFrom('workerd', 'test', 'config.capnp')).to.eql([...deliveryStory, ...REQUESTS]);
    });
  }
});
