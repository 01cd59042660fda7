// Bundles lib/ into dist/, three times. docs/environments.md says who gets which build. `tsc` has
// already written the declarations, which all of them share, to dist/types/.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { writeCommonJs, writeRequireEntry, writeTypesEntry } from './build/commonjs.js';
import { inlineDependencies, licenceNotices } from './build/inline.js';

const { exports, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
/** Such as `index` and `testing/index`. */
const entries = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `${path}/index`.slice('./'.length));

const common = {
  entryPoints: entries.map((entry) => `lib/${entry}.ts`),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'es2022',
  sourcemap: true,
  sourcesContent: false,
  outbase: 'lib',
  logLevel: 'warning',
};

/**
 * esbuild makes a chunk for each set of entry points that share code, and each file slows an import.
 * When every entry point imports the whole core, the core is one chunk.
 */
const coreInOneChunk = {
  name: 'core-in-one-chunk',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]lib[\\/]\w+[\\/]index\.ts$/ }, ({ path }) => ({
      contents: `${readFileSync(path, 'utf8')}import '../index.js';`,
      loader: 'ts',
    }));
  },
};

const forNode = {
  ...common,
  external: Object.keys(peerDependencies),
  plugins: [inlineDependencies, coreInOneChunk],
};

// For bundlers, inversify stays a dependency, so an application that also uses it ships one copy.
await build({ ...common, packages: 'external', outdir: 'dist/for-bundlers' });
await build({
  ...forNode,
  entryPoints: [...common.entryPoints, 'lib/cli/index.ts'],
  outdir: 'dist',
});
await writeCommonJs(forNode);

for (const entry of entries) {
  writeRequireEntry('dist', entry);
  writeRequireEntry('dist/for-bundlers', entry);
  writeTypesEntry(entry);
}
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licenceNotices());
