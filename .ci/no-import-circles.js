// An ESLint rule. The ready-made ones pass over `import type`, which ties files together as well.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const fileFor = (from, specifier) => resolve(dirname(from), specifier.replace(/\.js$/, '.ts'));

function importsOf(file) {
  return ts
    .preProcessFile(readFileSync(file, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => fileFor(file, fileName));
}

/** The files on a shortest way from `start` to `goal`, if there is one. */
function wayBetween(start, goal, known) {
  const ways = new Map([[start, [start]]]);
  for (const [file, way] of ways) {
    if (file === goal) return way;
    if (!known.has(file)) known.set(file, existsSync(file) ? importsOf(file) : []);
    for (const next of known.get(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
  return undefined;
}

export default {
  create(context) {
    const known = new Map();
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration'({ source }) {
        if (!source?.value.startsWith('.')) return;
        const way = wayBetween(fileFor(context.filename, source.value), context.filename, known);
        if (!way) return;
        const files = way.map((file) => relative(context.cwd, file)).join(' → ');
        context.report({ node: source, message: `This import comes back here: ${files}` });
      },
    };
  },
};
