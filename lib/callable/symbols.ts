const builtIn: Partial<SymbolConstructor> = Symbol;

/** Where `using` is not built in, compilers fall back on these registered symbols. */
export const DISPOSE = (builtIn.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose;
export const ASYNC_DISPOSE = (builtIn.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as typeof Symbol.asyncDispose;

/**
 * Where else a disposer may be if those symbols are missing, as in Jest's sandbox. Node's objects
 * then use registered symbols of their own, and `[Symbol.dispose]() {}` defines the key "undefined".
 */
export const SANDBOX_DISPOSERS: readonly PropertyKey[] = builtIn.dispose
  ? []
  : [Symbol.for('nodejs.asyncDispose'), Symbol.for('nodejs.dispose'), 'undefined'];

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
