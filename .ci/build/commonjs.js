// What the package needs for loaders that cannot `require` an ES module.
import { resolve } from 'node:path';
import { build, transform } from 'esbuild';
import { specifier, write } from './files.js';

const OUTDIR = 'dist/commonjs';

/** Jest has no `import()` in its CommonJS mode, so this build loads a user's files by `require`. */
const loadByRequire = {
  name: 'load-by-require',
  setup(bundler) {
    const requireFile = resolve('lib/node/require-file.ts');
    bundler.onResolve({ filter: /^\.\/import-file\.js$/ }, ({ importer }) =>
      importer === requireFile ? undefined : { path: requireFile },
    );
  },
};

/**
 * esbuild can share chunks between entry points only as ES modules. So this bundles as for Node,
 * and then converts each file, which leaves the entry points with one copy of the core.
 */
export async function writeCommonJs(options) {
  const { outputFiles } = await build({
    ...options,
    plugins: [...options.plugins, loadByRequire],
    outdir: OUTDIR,
    sourcemap: false,
    write: false,
  });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, {
      format: 'cjs',
      platform: 'node',
      target: options.target,
      banner: "'use strict';",
    });
    write(path, code);
  }
  markAsCommonJs(OUTDIR);
}

/**
 * The file for the `require` condition. Jest arrives there, but so does a bundler that has been
 * given conditions of its own. The bundler must get the ES module, as its imports do, or the bundle
 * would hold two copies. Only a module that is loaded from disk has a `filename`.
 */
export function writeRequireEntry(folder, entry) {
  const file = `${folder}/${entry}.cjs`;
  write(
    file,
    `'use strict';
// A bundler follows only the last line, and so shares one copy with the imports of this package.
var commonJs = '${specifier(file, `${OUTDIR}/${entry}.js`)}';
if (typeof module.filename === 'string') module.exports = module.require(commonJs);
else module.exports = require('./index.js');
`,
  );
}

export function markAsCommonJs(folder) {
  write(`${folder}/package.json`, '{ "type": "commonjs" }\n');
}
