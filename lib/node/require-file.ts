import { createRequire } from 'node:module';
import { isModuleNamespaceObject } from 'node:util/types';
import { isObject } from '../callable/classify.js';
import { importFile as loadByImport } from './import-file.js';

/**
 * `importFile` for the CommonJS build. Under Jest, `require` applies the project's transforms and
 * mocks, and gives the same module that a test gets.
 */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  try {
    const exported: unknown = createRequire(path)(path);
    const isEsModule =
      isObject(exported) && (exported.__esModule === true || isModuleNamespaceObject(exported));
    return isEsModule ? exported : { default: exported };
  } catch (requireError) {
    if (!codeOf(requireError).startsWith('ERR_REQUIRE_')) throw requireError;
    return loadByImport(path).catch((importError: unknown) => {
      // Jest's CommonJS mode has no `import()`. The `require` error names the file and the fix.
      throw codeOf(importError).startsWith('ERR_VM_DYNAMIC_IMPORT') ? requireError : importError;
    });
  }
}

function codeOf(error: unknown): string {
  return isObject(error) ? String(error.code) : '';
}
