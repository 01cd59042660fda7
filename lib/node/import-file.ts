import { pathToFileURL } from 'node:url';
import { isObject } from '../callable/classify.js';

/** Imports a file. If it is an ES module compiled to CommonJS, returns its original exports. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  const namespace = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  const { default: exported } = namespace;
  return isObject(exported) && exported.__esModule === true ? exported : namespace;
}
