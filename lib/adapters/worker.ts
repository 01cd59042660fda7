import { WORKER, type Worker, type Lookup } from '../container/lookup.js';

/**
 * The binding that does the work of `name`, behind any aliases and middleware. This asks through a
 * registered symbol, since the container may come from another installation of the package.
 */
export function workerOf(container: object, name: string): Worker | undefined {
  return (container as Partial<Lookup>)[WORKER]?.(name);
}
