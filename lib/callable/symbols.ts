const builtIn: Partial<SymbolConstructor> = Symbol;

/** Where `using` is not built in, compilers fall back on these registered symbols. */
export const DISPOSE = (builtIn.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose;
export const ASYNC_DISPOSE = (builtIn.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as typeof Symbol.asyncDispose;

/**
 * Other keys that may hold a disposer when `Symbol.dispose` is missing, as in Jest's sandbox.
 * Node's objects then use Node's own registered symbols, and a user's `[Symbol.dispose]() {}`
 * defines a method named "undefined".
 */
export const SANDBOX_DISPOSERS: readonly PropertyKey[] = builtIn.dispose
  ? []
  : [Symbol.for('nodejs.asyncDispose'), Symbol.for('nodejs.dispose'), 'undefined'];

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
