// The build for bundlers has one file for each module of lib/. `sideEffects` in package.json lets a
// bundler drop any of them that is not used, except an entry point. So a statement that is there
// only for its effect on other modules belongs in an entry point.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, sep } from 'node:path';
import { build } from 'esbuild';
import { write } from './files.js';
import { inlineDependencies } from './inline.js';

const OUTDIR = 'dist/for-bundlers';

const editImports = {
  name: 'edit-imports',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8').replace("from 'inversify'", "from '#inversify'");
      // Any entry point installs the polyfill, whatever else the bundler drops.
      const polyfill = basename(path) === 'index.ts' ? "import 'reflect-metadata/lite';" : '';
      return { contents: source + polyfill, loader: 'ts' };
    });
  },
};

export async function writeForBundlers(options) {
  const entryPoints = readdirSync('lib', { recursive: true })
    .filter((path) => path.endsWith('.ts') && !path.startsWith(`cli${sep}`))
    .map((path) => `lib/${path}`);
  // With a `format`, esbuild splits each `export … from` in two, and Turbopack then drops nothing.
  await build({ ...options, entryPoints, outdir: OUTDIR, plugins: [editImports] });

  // `imports` in package.json makes `#inversify` one of these two. The first is the dependency, so an
  // application that also uses inversify ships one copy. The second is for the edge.
  write(`${OUTDIR}/vendor/inversify.js`, "export { Container } from 'inversify';\n");
  await build({
    ...options,
    stdin: { contents: "export { Container } from 'inversify';", resolveDir: '.' },
    bundle: true,
    format: 'esm',
    sourcemap: false,
    outfile: `${OUTDIR}/vendor/inversify-without-jit.js`,
    plugins: [inlineDependencies],
  });
}
