import type { Fn } from '../callable/types.js';
import { badDefinition, unknownSetting } from '../errors/definitions.js';
import { isProvision, isWrittenRecord } from './keys.js';

/** Checks the options of one of the library's own functions, so that a typo is not ignored. */
export function readSettings<K extends string>(
  fnName: string,
  settings: unknown,
  accepted: K[],
): Partial<Record<K, unknown>> {
  if (settings === undefined) return {};
  if (!isWrittenRecord(settings) || isProvision(settings)) {
    const expected = `an object such as { ${accepted.join(', ')} }`;
    throw badDefinition(`The options of ${fnName}`, expected, settings);
  }
  const stranger = Object.keys(settings).find((name) => !accepted.includes(name as K));
  if (stranger !== undefined) throw unknownSetting(fnName, stranger, accepted);
  return settings as Partial<Record<K, unknown>>;
}

export function assertFunction(subject: string, value: unknown): asserts value is Fn {
  if (typeof value !== 'function') throw badDefinition(subject, 'a function', value);
}

export function readName(what: string, name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw badDefinition(`The name of ${what}`, 'a string that is not empty', name);
}
