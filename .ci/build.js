// Builds lib/ into dist/: bundled for Node, in two formats, and file by file for bundlers.
// docs/environments.md says who gets which. `tsc` has already written the declarations to dist/types/.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { writeCommonJs, writeRequireEntry } from './build/commonjs.js';
import { writeForBundlers } from './build/for-bundlers.js';
import { inlineDependencies, licenceNotices } from './build/inline.js';
import { writeTypesEntry, writeTypesForOldCompilers } from './build/types.js';

const { exports, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
/** Such as `index` and `testing/index`. */
const entries = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `${path}/index`.slice('./'.length));

const common = {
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
  entryPoints: entries.map((entry) => `lib/${entry}.ts`),
  bundle: true,
  splitting: true,
  // lib/errors/stack.ts knows our frames by this name.
  chunkNames: 'callwire-[hash]',
  format: 'esm',
  external: Object.keys(peerDependencies),
  plugins: [inlineDependencies, coreInOneChunk],
};

await writeForBundlers(common);
await build({
  ...forNode,
  entryPoints: [...forNode.entryPoints, 'lib/cli/index.ts'],
  outdir: 'dist',
});
await writeCommonJs(forNode);

for (const entry of entries) {
  writeRequireEntry('dist', entry);
  writeRequireEntry('dist/for-bundlers', entry);
  writeTypesEntry(entry);
}
writeTypesForOldCompilers();
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licenceNotices());
