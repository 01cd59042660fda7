/** Whether these are the `(item, index, array)` that `map` and its relatives pass. */
export function isFromArrayMethod(args: readonly unknown[]): boolean {
  if (args.length !== 3) return false;
  const [item, index, array] = args;
  const isList = Array.isArray(array) || ArrayBuffer.isView(array);
  return typeof index === 'number' && isList && Object.is((array as unknown[])[index], item);
}
