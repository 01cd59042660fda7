import { isObject, isPlain } from '../callable/classify.js';
import type { Path } from '../errors/callwire-error.js';
import { notJson } from './errors.js';
import { describe } from '../errors/text.js';

/** Much deeper than real data goes, and much too shallow to overflow the stack. */
const DEEPEST_NESTING = 400;

/**
 * Clones an argument for the job `name`, and throws if a JSON round trip would change it. The clone
 * is safe from changes that the caller makes before BullMQ writes the job. Properties that are
 * `undefined` are left out, since a missing property reads the same.
 */
export function jsonCloneOf(name: string, label: string, argument: unknown): unknown {
  const ancestors = new Set<object>();

  function clone(value: unknown, path: Path): unknown {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (Number.isFinite(value) && !Object.is(value, -0)) return value;
    if (!isObject(value) || !isPlain(value)) throw notJson(name, path, whatIs(value));
    if (ancestors.has(value)) throw notJson(name, path, 'a cycle');
    if (ancestors.size >= DEEPEST_NESTING) throw notJson(name, path, 'data nested so deeply');
    if (hasHiddenKeys(value)) throw notJson(name, path, `some keys of ${describe(value)}`);

    ancestors.add(value);
    const cloned = Array.isArray(value)
      ? Array.from(value, (item, index) => clone(item, [...path, String(index)]))
      : Object.fromEntries(
          Object.entries(value)
            .filter(([, item]) => item !== undefined)
            .map(([key, item]) => [key, clone(item, [...path, key])]),
        );
    ancestors.delete(value);
    return cloned;
  }

  return clone(argument, [label]);
}

function hasHiddenKeys(value: object): boolean {
  if (Array.isArray(value) && Object.keys(value).length > value.length) return true;
  return Object.getOwnPropertySymbols(value).some((symbol) =>
    Object.prototype.propertyIsEnumerable.call(value, symbol),
  );
}

function whatIs(value: unknown): string {
  if (typeof value === 'bigint') return 'a BigInt';
  return Object.is(value, -0) ? '-0' : describe(value);
}
