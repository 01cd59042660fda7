import type { Fn } from '../callable/types.js';
import type { Inputs, Need } from './recipe.js';

type Name = string | symbol;
type Blank = new () => Record<Name, unknown>;

const MOST_BLANKS = 2000;
const blanks = new Map<Name, Blank>();

/**
 * Makes plain empty objects. Every `{}` starts from one hidden class, where V8 must search for the
 * next among all the first names in the program. Starting from one for each name halves the cost.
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

/** The function that makes the `{ db }` which answers a `{ db: Db }`. */
export function recordMakerFor(needs: readonly Need[]): (inputs: Inputs) => object {
  const labels = needs.map(propertyOf);
  const Blank = blankFor(labels[0] ?? '');
  return (inputs) => {
    const record = new Blank();
    for (let i = 0; i < labels.length; i++) setOwn(record, labels[i] as Name, inputs[i]);
    return record;
  };
}

/** Turns a function of a record into a function of its values. */
export function withRecord(needs: readonly Need[], build: Fn): Fn {
  if (needs.length === 0) return () => build({});
  const [first = '', second = '', third = ''] = needs.map(propertyOf);
  if (needs.length > 3 || [first, second, third].includes('__proto__')) {
    const recordOf = recordMakerFor(needs);
    return (...inputs) => build(recordOf(inputs));
  }
  // The usual counts are spelt out, to keep an array off the path of each instance.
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

/** Like `Object.entries`, with those under symbols too. */
export function entriesOf(record: Record<Name, unknown>): [Name, unknown][] {
  const copy = { ...record };
  return Reflect.ownKeys(copy).map((name) => [name, copy[name]]);
}
