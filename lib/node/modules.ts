import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isObject, isPlain } from '../callable/classify.js';
import { loadNamespace } from './load-by-import.js';

/** The exports of a file as they were written, even if a compiler has made CommonJS of them. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  const namespace = await loadNamespace(path);
  const { default: exported } = namespace;
  return isObject(exported) && exported.__esModule === true ? exported : namespace;
}

export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(path);
}

/**
 * Whether `exported` is only the `module.exports` object of a CommonJS file. Node presents that
 * object as the default export, even if the file has just named exports, or none.
 */
export function isCommonJsHelper(path: string, exported: unknown): boolean {
  const loaded = createRequire(path).cache[realpathSync(path)];
  return isObject(exported) && isPlain(exported) && loaded?.exports === exported;
}
