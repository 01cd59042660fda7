import { inheritedArguments, undeclaredArguments } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { nameOf } from '../errors/text.js';
import { parentOf } from './classify.js';
import { builtIn, warnOnce } from './host.js';
import { isNative, seemsToForwardArguments } from './source.js';
import type { Constructor } from './types.js';

/** Node's modules whose classes are commonly extended. Their options can all be left out. */
const NODE_MODULES = ['events', 'stream', 'net', 'http', 'https'];

/**
 * Checks a class that is about to be built as `new Class()`. Throws if its own constructor has
 * parameters. If it only seems to inherit such a constructor, this warns instead, because there is
 * no reliable way to tell whether a class defines a constructor.
 */
export function checkTakesNoArguments(Class: Constructor, path: Path): void {
  if (Class.length > 0) throw undeclaredArguments(Class, path);
  const ancestor = likelyConstructorOf(Class);
  if (ancestor.length > 0 && !isFromPlatform(ancestor)) {
    warnOnce(Class, inheritedArguments(Class, ancestor));
  }
}

/** The nearest class whose constructor seems to get the arguments of `new Class(...)`. */
function likelyConstructorOf(Class: Constructor): Constructor {
  const parent = parentOf(Class);
  return parent && seemsToForwardArguments(Class) ? likelyConstructorOf(parent) : Class;
}

function isFromPlatform(Class: Constructor): boolean {
  const name = nameOf(Class);
  return (
    isNative(Class) ||
    Reflect.get(globalThis, name) === Class ||
    NODE_MODULES.some((module) => builtIn(module, name) === Class)
  );
}
