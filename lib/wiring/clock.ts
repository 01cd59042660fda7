import type { Reference } from '../definitions/recipe.js';

/**
 * Counts the changes to a container and its copies. A cache records the count at which it was
 * filled, and compares that to find out whether it is stale.
 */
export class Clock {
  /** Increases when a change may have invalidated a plan. */
  now = 0;
  /** Increases with every change. */
  changes = 0;
  /** Increases when a container that has copies is changed. */
  editsOfOriginals = 0;

  /** The keys that were unregistered when a plan referred to them. */
  #unregistered: WeakSet<object> | undefined = undefined;
  /** Whether a plan refers to a name or an inversify id, which any new key might match. */
  #hasOpenNames = false;

  tick(): void {
    this.now++;
    this.changes++;
  }

  /** Registering a key that no plan refers to invalidates no plan, so the plans are kept. */
  tickForNewKey(key: object): void {
    if (this.#hasOpenNames || this.#unregistered?.has(key)) this.now++;
    this.changes++;
  }

  noteUnregistered(key: Reference, isKey: boolean): void {
    if (isKey) (this.#unregistered ??= new WeakSet()).add(key as object);
    else this.#hasOpenNames = true;
  }
}
