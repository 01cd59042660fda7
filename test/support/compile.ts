import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** What a strict user might have. `callwire` leads to the source. */
export const userOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  skipLibCheck: true,
  noEmit: true,
  lib: ['lib.es2023.d.ts'],
  paths: { callwire: [`${root}lib/index.ts`], 'callwire/*': [`${root}lib/*/index.ts`] },
};

/** Lets all services share the files that they have parsed. */
const documents = ts.createDocumentRegistry();

/**
 * A language service over files that need not be on disk, given as a map from path to text. A path
 * must have the same text in every service.
 */
export function languageServiceFor(files, options = {}) {
  const read = (path) => files.get(path) ?? ts.sys.readFile(path);
  const host = {
    getCompilationSettings: () => ({ ...userOptions, ...options }),
    getScriptFileNames: () => [...files.keys()],
    getScriptVersion: () => '0',
    getScriptSnapshot: (path) => {
      const text = read(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    getCurrentDirectory: () => root,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    fileExists: (path) => files.has(path) || ts.sys.fileExists(path),
    readFile: read,
  };
  return ts.createLanguageService(host, documents);
}

/** The compiler's complaints about one file, with lines counted from 1. */
export function errorsIn(service, path) {
  return [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)].map(
    ({ file, start, messageText }) => ({
      line: file.getLineAndCharacterOfPosition(start).line + 1,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }),
  );
}
