/** A promise with its `resolve` and `reject` on the outside. */
export function gate() {
  const handles = {};
  const promise = new Promise((open, fail) => Object.assign(handles, { open, fail }));
  return { promise, ...handles };
}

/** Lets every promise callback that is ready run. */
export function turn() {
  return new Promise((resolve) => setImmediate(resolve));
}
