const builtIn: Partial<SymbolConstructor> = Symbol;

/** Where `using` is not built in, compilers fall back on these registered symbols. */
export const DISPOSE = (builtIn.dispose ?? Symbol.for('Symbol.dispose')) as typeof Symbol.dispose;
export const ASYNC_DISPOSE = (builtIn.asyncDispose ??
  Symbol.for('Symbol.asyncDispose')) as typeof Symbol.asyncDispose;

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
