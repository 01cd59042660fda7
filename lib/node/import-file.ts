import { pathToFileURL } from 'node:url';
import { isObject } from '../callable/classify.js';

/** The exports of a file as they were written, even if a compiler has made CommonJS of them. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  const namespace = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  const { default: exported } = namespace;
  return isObject(exported) && exported.__esModule === true ? exported : namespace;
}
