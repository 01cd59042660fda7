import type { Path } from '../errors/callwire-error.js';
import { disposed } from '../errors/lifecycle.js';
import type { Registry } from '../wiring/registry.js';
import { closeAll, type Closing } from './closing.js';
import type { Holder, Instance } from './instance.js';

/** A container or a scope, as the one who must close what it built. */
export class Owner implements Holder {
  readonly registry: Registry;
  /** While it is closing, nothing new may be asked of it, but its functions still work. */
  state: 'open' | 'closing' | 'closed' = 'open';
  open: Set<Instance> | undefined = undefined;

  /** The container of a scope, or the original of a copy. */
  readonly #parent: Owner | undefined;
  #disposal: Promise<void> | undefined = undefined;

  constructor(registry: Registry, parent: Owner | undefined) {
    this.registry = registry;
    this.#parent = parent;
  }

  get kind(): 'container' | 'scope' {
    return 'container';
  }

  get isOpen(): boolean {
    for (let owner = this.#parent; owner; owner = owner.#parent) {
      if (owner.state !== 'open') return false;
    }
    return this.state === 'open';
  }

  /** A scope that is open may go on while its container is closing. */
  assertOpen(path: Path = []): void {
    if (this.isOpen) return;
    if (this.kind === 'scope' && this.state === 'open') this.assertNotClosed(path);
    else this.#refuseIf(path, ({ state }) => state !== 'open');
  }

  assertNotClosed(path: Path): void {
    this.#refuseIf(path, ({ state }) => state === 'closed');
  }

  dispose({ timeout, failures, afterwards }: Closing): Promise<void> {
    // A disposer that disposes again gets here before the first call has its promise.
    if (this.state !== 'open') return this.#disposal ?? Promise.resolve();
    this.state = 'closing';
    return (this.#disposal = closeAll(this.open, {
      timeout,
      failures,
      afterwards: () => {
        this.state = 'closed';
        afterwards?.();
      },
    }));
  }

  #refuseIf(path: Path, isGone: (owner: Owner) => boolean): void {
    if (isGone(this)) throw disposed(this.kind, path);
    for (let owner = this.#parent; owner; owner = owner.#parent) {
      if (isGone(owner)) throw disposed(owner.kind, path);
    }
  }
}
