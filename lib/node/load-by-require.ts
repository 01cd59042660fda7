import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';

type Namespace = Record<string, unknown>;

/**
 * The module namespace of a file, for the CommonJS build. Under Jest, `require` applies the
 * project's transforms and mocks, and gives the same module that a test gets.
 */
export async function loadNamespace(path: string): Promise<Namespace> {
  try {
    const exported: unknown = createRequire(path)(path);
    return isModuleNamespaceObject(exported) ? (exported as Namespace) : { default: exported };
  } catch (requireError) {
    if (!codeOf(requireError).startsWith('ERR_REQUIRE_')) throw requireError;
    return (await import(pathToFileURL(path).href).catch((importError: unknown) => {
      // Jest in its CommonJS mode has no `import()`. Its first error names the file and the cure.
      throw codeOf(importError).startsWith('ERR_VM_DYNAMIC_IMPORT') ? requireError : importError;
    })) as Namespace;
  }
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | null | undefined)?.code);
}
