import type { Constructor, Fn } from '../callable/types.js';

/** Stand-ins for classes, each with the function that has a container's collaborators. */
const linkedClasses = new WeakMap<object, Fn>();

/** The function that `super.call` must run, if `this` is a stand-in for the class. */
export function linkedFunctionOf(self: object): Fn | undefined {
  return linkedClasses.get(self);
}

/**
 * Calls a subclass's own static `call`, so that its `super.call` runs `direct`. Its `this` is a
 * stand-in for the class, which carries that even across an await.
 */
export function throughOwnStaticCall(Class: Constructor, direct: Fn): Fn {
  // A static call may hand its class to the container, which must not come back to it.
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
