import type { Fn } from '../callable/types.js';
import type { Inputs, Need } from './recipe.js';

type Name = string | symbol;
type Blank = new () => Record<Name, unknown>;

const MOST_BLANKS = 2000;
const blanks = new Map<Name, Blank>();

/**
 * Returns a constructor of plain empty objects, one constructor for each first property name.
 *
 * In V8 every `{}` starts with the same hidden class, so adding the first property means searching
 * the transitions of every such object in the program. A separate constructor has its own hidden
 * class, which halves the cost.
 */
function blankFor(firstName: Name): Blank {
  let Blank = blanks.get(firstName);
  if (Blank) return Blank;
  Blank = function () {} as unknown as Blank;
  Blank.prototype = Object.prototype;
  if (blanks.size >= MOST_BLANKS) blanks.clear();
  blanks.set(firstName, Blank);
  return Blank;
}

/** For needs such as `{ db: Db }`, returns a function that turns their values into `{ db }`. */
export function recordMakerFor(needs: readonly Need[]): (inputs: Inputs) => object {
  const labels = needs.map(propertyOf);
  const Blank = blankFor(labels[0] ?? '');
  return (inputs) => {
    const record = new Blank();
    for (let i = 0; i < labels.length; i++) setOwn(record, labels[i] as Name, inputs[i]);
    return record;
  };
}

/** Adapts `build({ a, b })` so that it can be called as `(a, b)`, in the order of `needs`. */
export function withRecord(needs: readonly Need[], build: Fn): Fn {
  if (needs.length === 0) return () => build({});
  const [first = '', second = '', third = ''] = needs.map(propertyOf);
  if (needs.length > 3 || [first, second, third].includes('__proto__')) {
    const recordOf = recordMakerFor(needs);
    return (...inputs) => build(recordOf(inputs));
  }
  // Up to three needs are handled by position, to avoid allocating an array for every instance.
  const Blank = blankFor(first);
  const count = needs.length;
  return (a, b, c) => {
    const record = new Blank();
    record[first] = a;
    if (count > 1) record[second] = b;
    if (count > 2) record[third] = c;
    return build(record);
  };
}

/** Assigns a property even when its name is `__proto__`. */
export function setOwn(record: Record<Name, unknown>, name: Name, value: unknown): void {
  if (name !== '__proto__') record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true });
}

export function propertyOf({ symbol, label }: Need): Name {
  return symbol ?? label;
}

/** Like `Object.entries`, but includes symbol keys. */
export function entriesOf(record: Record<Name, unknown>): [Name, unknown][] {
  const clone = { ...record };
  return Reflect.ownKeys(clone).map((name) => [name, clone[name]]);
}
