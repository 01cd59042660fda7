import { closeMethodOf } from '../definitions/ownership.js';
import { lineageOf } from '../callable/classify.js';
import { leadOf } from '../callable/lead.js';
import { ASYNC_DISPOSE, DISPOSE, SANDBOX_DISPOSERS } from '../callable/symbols.js';

const PROBE = Symbol('probe');

/**
 * Whether `outer` is only another face of `inner`: a proxy, an heir or a copy of it. Its disposer
 * is then that of `inner`, and running it would close `inner` a second time.
 *
 * @param isAround Whether `outer` comes from a decorator or a fake of `inner`.
 */
export function isViewOf(outer: object, inner: unknown, isAround: boolean): boolean {
  // Reading a stand-in may build its object. A view of one has a stable method for a disposer.
  const innerClose = leadOf(inner) ? undefined : closeMethodOf(inner);
  if (!innerClose) return false;
  const [outerHolder, outerClose] = writtenDisposerOf(outer);
  // With no disposer written anywhere on it, `outer` is a proxy that gets one from elsewhere.
  if (!outerHolder) return isAround || showsThrough(outer, inner as object);
  if (outerClose !== innerClose && outerClose !== writtenDisposerOf(inner as object)[1]) {
    return false;
  }

  // The two share one disposer, as do any two instances of one base class.
  const isSpread = outerHolder === outer;
  const isClone = Object.getPrototypeOf(outer) === Object.getPrototypeOf(inner);
  if ((isSpread && isAround) || Object.prototype.isPrototypeOf.call(inner, outer)) return true;
  return (
    (isSpread || isClone) &&
    (hasDataOf(outer, inner as object, isSpread) || showsThrough(outer, inner as object))
  );
}

/** The disposer as its descriptor gives it, and the object or prototype that has it. */
function writtenDisposerOf(value: object): [holder?: object, disposer?: unknown] {
  for (const name of [ASYNC_DISPOSE, DISPOSE, ...SANDBOX_DISPOSERS]) {
    for (const link of lineageOf(value)) {
      const disposer: unknown = Object.getOwnPropertyDescriptor(link, name)?.value;
      if (disposer) return [link, disposer];
    }
  }
  return [];
}

/**
 * Whether `outer` has every member of `inner`, with the same data. Two new instances of one class
 * may well have equal numbers and strings, so unless it is a spread, it must share an object too.
 */
function hasDataOf(outer: object, inner: object, isSpread: boolean): boolean {
  const valueIn = (object: object, name: string): unknown =>
    Object.getOwnPropertyDescriptor(object, name)?.value;
  const members = Object.keys(inner).map((name) => [valueIn(inner, name), valueIn(outer, name)]);
  return (
    members.every(
      ([theirs, ours]) => Object.is(theirs, ours) || (typeof theirs === 'function' && ours),
    ) &&
    members.some(([theirs, ours]) => isSpread || (theirs === ours && Object(theirs) === theirs))
  );
}

/** Whether a property that is put on `inner` for a moment can be read from `outer`. */
function showsThrough(outer: object, inner: object): boolean {
  if (!Reflect.defineProperty(inner, PROBE, { value: true, configurable: true })) {
    return !Object.isExtensible(outer);
  }
  try {
    return Reflect.get(outer, PROBE) === true;
  } catch {
    // A strict proxy throws for whatever it does not know.
    return false;
  } finally {
    Reflect.deleteProperty(inner, PROBE);
  }
}
