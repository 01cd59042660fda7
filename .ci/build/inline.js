// Puts inversify and reflect-metadata inside the builds for Node, where finding their many small
// files would take most of an import. A bundle for the edge gets the same inversify.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';

const REPLACEMENTS = {
  inversify: resolve('.ci/build/lazy-inversify.js'),
  'reflect-metadata/lite': resolve('.ci/build/polyfill-if-absent.js'),
};

/** Files of inversify whose work lib/inversify/engine.ts has no use for, and what replaces each. */
const TRIMMED = {
  // inversify imports the polyfill, and numbers its bindings in metadata on the global `Object`.
  'ReflectLite.js': '',
  'getBindingId.js': 'let next = 0; export const getBindingId = () => next++;',
  // Each new binding searches the cached plans for its id. The engine binds only new symbols, which
  // no plan can have used, and never unbinds.
  'PlanResultCacheManager.js': 'export class PlanResultCacheManager { invalidateService() {} }',
};

const trimInversify = {
  name: 'trim-inversify',
  setup(bundler) {
    const unmet = new Set(Object.keys(TRIMMED));
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const contents = TRIMMED[basename(path)];
      unmet.delete(basename(path));
      return contents === undefined ? undefined : { contents };
    });
    bundler.onEnd(() => ({
      errors: [...unmet].map((file) => ({ text: `inversify no longer imports ${file}` })),
    }));
  },
};

/** The engine never runs inversify's JIT, and Next.js refuses an edge bundle that so much as has it. */
const dropJit = {
  name: 'drop-jit',
  setup(bundler) {
    bundler.onLoad({ filter: /Jit\.js$/ }, ({ path }) => ({
      contents: `export function ${basename(path, '.js')}() { throw new Error('No JIT here'); }`,
    }));
  },
};

/** Bundles `contents` into a module whose `evaluate()` runs it and returns its exports. */
async function moduleOf(contents, plugins = []) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    format: 'cjs',
    // The parentheses make V8 compile the function as it first reads it, and not read it twice.
    banner: { js: 'export const evaluate = (function () { const module = {};' },
    footer: { js: 'return module.exports; });' },
    target: 'es2022',
    minify: true,
    legalComments: 'none',
    sourcemap: 'inline',
    sourcesContent: false,
    metafile: true,
    write: false,
    plugins,
  });
  const [{ text }] = outputFiles;
  if (/\b(?:Function|eval)\(/.test(text)) throw new Error(`This evaluates text: ${contents}`);
  return { contents: text, inputs: Object.keys(metafile.inputs) };
}

const modules = {
  inversify: await moduleOf("export { Container } from 'inversify'", [trimInversify, dropJit]),
  'reflect-metadata': await moduleOf("import 'reflect-metadata/lite'"),
};

export const inlineDependencies = {
  name: 'inline-dependencies',
  setup(bundler) {
    bundler.onResolve({ filter: /^(?:inversify|reflect-metadata\/lite)$/ }, ({ path }) => ({
      path: REPLACEMENTS[path],
    }));
    // A path in the project's root makes the paths in the module's source map come out right.
    bundler.onResolve({ filter: /^inlined:/ }, ({ path }) => {
      const name = path.replace('inlined:', '');
      return { path: resolve(`${name}.inlined.js`), pluginData: modules[name] };
    });
    bundler.onLoad({ filter: /\.inlined\.js$/ }, ({ pluginData }) => ({
      contents: pluginData.contents,
    }));
  },
};

/** The name, version and licence of each inlined package. */
export function licenceNotices() {
  const folders = Object.values(modules)
    .flatMap(({ inputs }) => inputs)
    .flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    return `# ${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8').trim()}\n`;
  });
  return [
    'The builds for Node and for the edge contain code from these packages.\n',
    ...notices,
  ].join('\n');
}
