import type { Path } from '../errors/callwire-error.js';
import { disposed } from '../errors/lifecycle.js';
import { closeAll } from './closing.js';
import type { Instance } from './instance.js';

/** A container or a scope, as the one who must close what it built. */
export class Owner {
  /** While it is closing, nothing new may be asked of it, but its functions still work. */
  state: 'open' | 'closing' | 'closed' = 'open';
  /** What is still to be closed, builds in flight included. */
  open: Set<Instance> | undefined = undefined;

  readonly #kind: 'container' | 'scope';
  /** The container of a scope, or the original of a copy. */
  readonly #parent: Owner | undefined;
  #disposal: Promise<void> | undefined;

  constructor(kind: 'container' | 'scope', parent: Owner | undefined) {
    this.#kind = kind;
    this.#parent = parent;
  }

  get isOpen(): boolean {
    return this.state === 'open' && (this.#parent === undefined || this.#parent.isOpen);
  }

  assertOpen(path: Path = []): void {
    if (this.state !== 'open') throw disposed(this.#kind, path);
    this.#parent?.assertOpen(path);
  }

  assertNotClosed(path: Path): void {
    if (this.state === 'closed') throw disposed(this.#kind, path);
    this.#parent?.assertNotClosed(path);
  }

  dispose(afterwards?: () => void): Promise<void> {
    // A disposer that disposes again gets here before the first call has its promise.
    if (this.state !== 'open') return this.#disposal ?? Promise.resolve();
    this.state = 'closing';
    return (this.#disposal = closeAll(this.open, () => {
      this.state = 'closed';
      afterwards?.();
    }));
  }
}
