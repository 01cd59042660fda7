import { WORKER, type Worker, type Lookup } from '../container/lookup.js';

/** Uses a global symbol, so that it works on a container from another installation of the package. */
export function workerOf(container: object, name: string): Worker | undefined {
  return (container as Partial<Lookup>)[WORKER]?.(name);
}
