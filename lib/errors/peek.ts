/**
 * Reads from a user's object for a check. A proxy may throw at any operation, and the check then
 * gives up: the answer is `undefined`.
 */
export function peek<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
