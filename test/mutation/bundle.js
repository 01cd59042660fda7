// Puts the tests of behaviour and the instrumented source into one file. Stryker's mocha runner
// lets every mutant survive under tsx.
import { readdirSync } from 'node:fs';
import { buildSync } from 'esbuild';

const FOLDERS = [
  'definitions',
  'container',
  'testing',
  'context',
  'declare',
  'graph',
  'errors',
  'opentelemetry',
  'properties',
];
/** These start a process or a compiler, need unbundled files, or test no mutated folder. */
const LEFT_OUT = /heap|difference|arguments|class-fields|stand-in-law|stacks/;
const isSlow = (path) => /properties|scale/.test(path);

const tests = FOLDERS.flatMap((folder) =>
  readdirSync(`test/${folder}`).map((name) => `./test/${folder}/${name}`),
)
  .filter((path) => path.endsWith('.test.ts') && !LEFT_OUT.test(path))
  .sort((a, b) => isSlow(a) - isSlow(b));

const files = ['./test/mutation/fail-when-idle.js', ...tests];

buildSync({
  stdin: { contents: files.map((path) => `import '${path}';`).join('\n'), resolveDir: '.' },
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'es2022',
  keepNames: true,
  // By `sideEffects` in package.json, a test file does nothing, and esbuild would drop it.
  ignoreAnnotations: true,
  external: ['inversify'],
  banner: {
    js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url); process.env.PROPERTY_RUNS ??= '200'; process.env.PROPERTY_NO_SHRINKING = '1';",
  },
  outfile: 'tests.js',
  logLevel: 'error',
});
