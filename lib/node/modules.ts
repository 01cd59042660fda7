import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isObject, isPlain } from '../callable/classify.js';

/** The exports of a file as they were written, even if a compiler has made CommonJS of them. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  const namespace = (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  const { default: exported } = namespace;
  return isObject(exported) && exported.__esModule === true ? exported : namespace;
}

export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(path);
}

/** Node gives the named exports of CommonJS, or the lack of any, as a default that nobody wrote. */
export function isCommonJsHelper(path: string, exported: unknown): boolean {
  const loaded = createRequire(path).cache[realpathSync(path)];
  return isObject(exported) && isPlain(exported) && loaded?.exports === exported;
}
