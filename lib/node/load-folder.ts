import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isRegistrable } from '../definitions/providers.js';
import type { Provider } from '../definitions/types.js';
import { isCallable } from '../callable/classify.js';
import { badArgument } from '../errors/definitions.js';
import {
  exportNotCallable,
  fileFailedToLoad,
  oneNameForTwoFiles,
  unreadableFolder,
} from './errors.js';
import { modulesIn, type ModuleFile } from './files.js';
import { diagnose } from './diagnosis.js';
import { importFile, isCommonJsHelper } from './modules.js';

/**
 * Imports the callables below a folder, as a record for `registerAll`. Each is named from its
 * path: the default export of `billing/calculate-tax.ts` is `billing.calculateTax`. A module
 * without a default export is the callable itself if it exports `call`, and a helper otherwise.
 *
 * @example
 * app.registerAll(await loadFolder(new URL('./operations', import.meta.url)));
 */
export async function loadFolder(folder: string | URL): Promise<Record<string, Provider>> {
  const files = await filesIn(folder);
  files.forEach(({ name, path }, index) => {
    const before = files[index - 1];
    if (before?.name === name) throw oneNameForTwoFiles(name, before.path, path);
  });

  const entries: [string, Provider][] = [];
  for (const file of files) {
    const provider = await providerIn(file);
    if (provider) entries.push([file.name, provider]);
  }
  return Object.fromEntries(entries);
}

async function filesIn(written: unknown): Promise<ModuleFile[]> {
  // Under jsdom, the global `URL` is not the one that Node's own functions return.
  const folder = (written as Partial<URL> | null | undefined)?.href ?? written;
  if (typeof folder !== 'string' || folder === '') {
    throw badArgument('The argument of loadFolder()', 'a path or a file URL', written);
  }
  try {
    const isUrl = folder !== written || folder.startsWith('file:');
    return await modulesIn(isUrl ? fileURLToPath(folder) : resolve(folder));
  } catch (cause) {
    throw unreadableFolder(folder, cause);
  }
}

async function providerIn({ name, path }: ModuleFile): Promise<Provider | undefined> {
  const exports = await importFile(path).catch((cause: unknown) => {
    throw fileFailedToLoad(name, path, cause, diagnose(path, cause));
  });
  if (!('default' in exports)) return isCallable(exports) ? exports : undefined;
  const exported = exports.default;
  if (isRegistrable(exported)) return exported as Provider;
  if (isCommonJsHelper(path, exported)) return undefined;
  throw exportNotCallable(name, path, exported);
}
