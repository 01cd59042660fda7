// Bundles lib/ into dist/, twice. `tsc` writes the declarations, which both builds share.
import { readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const common = {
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
const { exports, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `lib/${path}/index.ts`);

// For bundlers: inversify stays a dependency, so an application that also uses it ships one copy.
buildSync({ ...common, entryPoints, packages: 'external', outdir: 'dist/for-bundlers' });

// For Node: inversify is inside, since finding its many small files takes most of an import.
const { metafile } = buildSync({
  ...common,
  entryPoints: [...entryPoints, 'lib/cli/index.ts'],
  external: Object.keys(peerDependencies),
  outdir: 'dist',
  metafile: true,
});

const folders = Object.keys(metafile.inputs).flatMap(
  (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
);
const notices = [...new Set(folders)].sort().map((folder) => {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  return `# ${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8').trim()}\n`;
});
writeFileSync(
  'dist/THIRD-PARTY-LICENSES.txt',
  ['The build for Node contains code from these packages.\n', ...notices].join('\n'),
);
