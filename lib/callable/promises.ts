/** A real promise, from this realm or another. A query builder that merely has `then` is not. */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && Object.prototype.toString.call(value) === '[object Promise]';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  try {
    return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
  } catch {
    // A strict proxy throws for whatever it does not have.
    return false;
  }
}

/** Whether a function is declared `async`, which can be told without running it. */
export function isAsyncFunction(value: unknown): boolean {
  return (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag] === 'AsyncFunction';
}

/** A handler for a rejection that somebody else reports. */
export function ignore(): void {
  // Nothing to do.
}
