// The files that lead TypeScript to the declarations.
import { markAsCommonJs } from './commonjs.js';
import { specifier, write } from './files.js';

/**
 * There is one set of declarations, so a token from `require` fits a container from `import`. It is
 * marked as CommonJS, because an ES module can import CommonJS, and TypeScript refuses the reverse.
 */
export function writeTypesEntry(entry) {
  const file = `dist/${entry}.d.ts`;
  write(file, `export * from '${specifier(file, `dist/types/${entry}.js`)}';\n`);
  markAsCommonJs('dist/types');
}

/**
 * package.json sends TypeScript 4 here, since it cannot parse the declarations. The file is no
 * module, so each import of callwire gets one error, even under `skipLibCheck`. That error quotes
 * the file's name.
 */
export function writeTypesForOldCompilers() {
  write('dist/callwire needs TypeScript 5.4.d.ts', '// Upgrade TypeScript to 5.4 or later.\n');
}
