import type { Constructor, Fn } from '../callable/types.js';

/** Maps each proxy of a class to the function that runs it with a container's collaborators. */
const linkedClasses = new WeakMap<object, Fn>();

/** The function that `super.call` must run, if `self` is a proxy from `throughOwnStaticCall`. */
export function linkedFunctionOf(self: object): Fn | undefined {
  return linkedClasses.get(self);
}

/**
 * Calls a subclass's own static `call` in such a way that its `super.call` runs `direct`. The
 * static method gets a proxy of the class as `this`, and `super.call` looks up `direct` by that
 * proxy. This works even after an `await`.
 */
export function throughOwnStaticCall(Class: Constructor, direct: Fn): Fn {
  // A static `call` may call its own class through the container. That inner call must skip the
  // static method, or it would recurse for ever.
  let isInside = false;
  const marking =
    (inside: boolean, work: Fn): Fn =>
    (...args) => {
      const outer = isInside;
      isInside = inside;
      try {
        return work(...args);
      } finally {
        isInside = outer;
      }
    };

  const linked = new Proxy(Class, {}) as unknown as { call: Fn };
  const viaStatic = marking(true, (...args) => linked.call(...args));
  const viaSuper = marking(false, direct);
  linkedClasses.set(linked, viaSuper);
  return (...args) => (isInside ? viaSuper : viaStatic)(...args);
}
