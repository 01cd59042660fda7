import type { Reference } from '../definitions/recipe.js';

/** Counts the changes to a container and its copies. Whatever is cached says when it was true. */
export class Clock {
  /** Moves when a change may have made some plan wrong. */
  now = 0;
  /** Moves with every change. */
  changes = 0;
  /** Moves when a container that has copies is changed. */
  editsOfOriginals = 0;

  /** The keys that some plan has met without a registration. */
  #unregistered: WeakSet<object> | undefined = undefined;
  /** Whether some plan has met a name or an id, which any new key may turn out to answer. */
  #hasOpenNames = false;

  tick(): void {
    this.now++;
    this.changes++;
  }

  /** A key that no plan has met makes none of them wrong, so wiring can grow without replanning. */
  tickForNewKey(key: object): void {
    if (this.#hasOpenNames || this.#unregistered?.has(key)) this.now++;
    this.changes++;
  }

  noteUnregistered(key: Reference, isKey: boolean): void {
    if (isKey) (this.#unregistered ??= new WeakSet()).add(key as object);
    else this.#hasOpenNames = true;
  }
}
