import { lineageOf } from '../callable/classify.js';
import { sourceOf } from '../callable/source.js';

// A class field runs after the base constructor, where nothing can undo it. So an argument that one
// may replace is locked, and replacing it throws. A lock that was not needed does no harm.

/** How to lock the property `name`, if the class seems to have a field of that name. */
export function lockFor(Class: object, name: string): PropertyDescriptor | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  // One that reads `this`, as `limit = this.limit ?? 10` does, means to build on the argument.
  const blind = '(?![^;]*\\bthis\\.' + name + '\\b)';
  const defined = new RegExp(
    `[{};\\n]\\s*${name}\\s*(?:;|=${blind})|\\(this,\\s*["']${name}["']${blind}`,
  );
  const assigned = new RegExp(
    `super\\(\\.\\.\\.arguments\\)[;,]\\s*(?:this\\.\\w+\\s*=[^;\\n]*[;,]\\s*)*?this\\.${name}\\s*=${blind}`,
  );
  const sources = [...lineageOf(Class)].filter((link) => typeof link === 'function').map(sourceOf);
  const isAssigned = sources.some((source) => assigned.test(source));
  const isField = isAssigned || sources.some((source) => defined.test(source));
  return isField ? { configurable: false, writable: !isAssigned } : undefined;
}

/** The locked property that was replaced, if that is what `thrown` is about. */
export function lockBrokenBy(thrown: unknown, names: Iterable<string>): string | undefined {
  if (!(thrown instanceof TypeError)) return undefined;
  const [, name] = /(?:redefine property: |read only property ')(\w+)/.exec(thrown.message) ?? [];
  return [...names].find((each) => each === name);
}
