import { closeMethodOf } from '../definitions/ownership.js';
import { isPlain, lineageOf, ownValueOf } from '../callable/classify.js';
import { builtIn } from '../callable/host.js';
import { leadOf } from '../callable/lead.js';
import { ASYNC_DISPOSE, DISPOSE, SANDBOX_DISPOSERS } from '../callable/symbols.js';

const PROBE = Symbol('probe');

/**
 * Whether `outer` is only a view of `inner`: a proxy for it, an object that inherits from it, or a
 * spread of it. A view has the disposer of `inner`, so closing the view would close `inner` twice.
 *
 * @param isAround Whether `outer` comes from a decorator or a fake of `inner`.
 */
export function isViewOf(outer: object, inner: unknown, isAround: boolean): boolean {
  // Don't read from a stand-in, which may build its object. A view of a stand-in is left open
  // anyway: `disposerOf` sees that its disposer was read from a stand-in.
  const innerClose = leadOf(inner) ? undefined : closeMethodOf(inner);
  if (!innerClose) return false;
  const [outerHolder, outerClose] = writtenDisposerOf(outer);
  // If neither `outer` nor its prototypes define a disposer, `outer` must be a proxy.
  if (!outerHolder) return isAround || showsThrough(outer, inner as object);
  if (outerClose !== innerClose && outerClose !== writtenDisposerOf(inner as object)[1]) {
    return false;
  }

  // Both have the same disposer. That isn't proof yet: so do any two instances of one class.
  if (Object.prototype.isPrototypeOf.call(inner, outer)) return true;
  const isSpread =
    outerHolder === outer && (isPlain(outer) || !isOfSameClass(outer, inner as object));
  if (isSpread && (isAround || hasDataOf(outer, inner as object))) return true;
  return (
    (isSpread || isOfSameClass(outer, inner as object)) && showsThrough(outer, inner as object)
  );
}

function isOfSameClass(a: object, b: object): boolean {
  return Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
}

/** Finds the disposer without running getters, and the object or prototype that defines it. */
function writtenDisposerOf(value: object): [holder?: object, disposer?: unknown] {
  for (const name of [ASYNC_DISPOSE, DISPOSE, ...SANDBOX_DISPOSERS]) {
    for (const link of lineageOf(value)) {
      const disposer = ownValueOf(link, name);
      if (disposer) return [link, disposer];
    }
  }
  return [];
}

/** Whether `outer` has every member of `inner`, with the same data. Its methods may differ. */
function hasDataOf(outer: object, inner: object): boolean {
  const members = Object.keys(inner).map((name) => [
    ownValueOf(inner, name),
    ownValueOf(outer, name),
  ]);
  return (
    members.length > 0 &&
    members.every(
      ([theirs, ours]) => Object.is(theirs, ours) || (typeof theirs === 'function' && ours),
    )
  );
}

/** Whether a property that is put on `inner` for a moment can be read from `outer`. */
function showsThrough(outer: object, inner: object): boolean {
  if (!Reflect.defineProperty(inner, PROBE, { value: true, configurable: true })) {
    // Nothing can be put on a frozen object. Its proxy is frozen too, as another instance may be.
    const types = builtIn('util', 'types') as { isProxy(value: unknown): boolean } | undefined;
    return !Object.isExtensible(outer) && (types?.isProxy(outer) ?? true);
  }
  try {
    return Reflect.get(outer, PROBE) === true;
  } finally {
    Reflect.deleteProperty(inner, PROBE);
  }
}
