// What an import of callwire adds to a bundle, with its dependencies.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

export const IMPORTS = {
  tokens: '{ token, objectToken, valueToken }',
  methodObjects: '{ token, MethodObject, param }',
  everything: '*',
};

/** The bytes after minifying and gzipping, for the `callwire` that `resolveDir` would import. */
export function sizeOf(names, resolveDir, conditions) {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${names} from 'callwire'`, resolveDir },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    conditions,
    // The project's own `paths` would lead to lib/.
    tsconfigRaw: {},
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
