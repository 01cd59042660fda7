import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isModuleNamespaceObject } from 'node:util/types';

/**
 * What `import()` would give for a file, for the CommonJS build. Under Jest, `require` applies the
 * project's transforms and mocks, and gives the same module that a test gets.
 */
export async function loadNamespace(path: string): Promise<Record<string, unknown>> {
  let exported: unknown;
  try {
    exported = createRequire(path)(path);
  } catch (error) {
    const { code } = (error ?? {}) as { code?: unknown };
    if (code !== 'ERR_REQUIRE_ESM' && code !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
    return (await import(pathToFileURL(path).href)) as Record<string, unknown>;
  }
  return isModuleNamespaceObject(exported)
    ? (exported as Record<string, unknown>)
    : { default: exported };
}
