import { isRegistrable } from '../definitions/providers.js';
import { isObject, isPlain } from '../callable/classify.js';
import { badArgument } from '../errors/definitions.js';

/**
 * The names and providers in the argument of `registerAll`. A module exports constants and tokens
 * too, so those are passed over. In a record, every entry is meant.
 */
export function entriesToRegister(record: unknown): [string, unknown][] {
  if (!isObject(record) || Array.isArray(record) || !isPlain(record)) {
    const expected = 'a record of callables or a module, awaited if it is a promise';
    throw badArgument('The argument of registerAll()', expected, record);
  }
  const entries = Object.entries(record);
  if (!isModule(record)) return entries;
  // Newer Nodes repeat the default export of CommonJS under this name.
  return entries.filter(([name, value]) => name !== 'module.exports' && isRegistrable(value));
}

/** A real namespace, or a compiler's imitation: one that is marked, or made only of getters. */
function isModule(record: Record<PropertyKey, unknown>): boolean {
  return (
    record[Symbol.toStringTag] === 'Module' ||
    record.__esModule === true ||
    Object.values(Object.getOwnPropertyDescriptors(record)).every((each) => 'get' in each)
  );
}
