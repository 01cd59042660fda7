import { pathToFileURL } from 'node:url';

/** The module namespace of a file. The CommonJS build has load-by-require.ts in this file's place. */
export function loadNamespace(path: string): Promise<Record<string, unknown>> {
  return import(pathToFileURL(path).href) as Promise<Record<string, unknown>>;
}
