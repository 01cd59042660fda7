import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isObject, isPlain } from '../callable/classify.js';

// The CommonJS build takes this from require-file.ts instead.
export { importFile } from './import-file.js';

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
