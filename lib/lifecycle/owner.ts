import type { Path } from '../errors/callwire-error.js';
import { disposed } from '../errors/lifecycle.js';
import type { Registry } from '../wiring/registry.js';
import type { InstanceOwner, Instance } from './instance.js';
import type { Deadline } from './timeouts.js';

// Owners and instances are made for each request. They use `private`, since V8 is slower at `#`.

/** Increases whenever a container that has copies starts or finishes closing. */
let originalsClosed = 0;

/** A container or a scope, which must close what it has built. shutdown.ts does that. */
export class Owner implements InstanceOwner {
  readonly registry: Registry;
  state: InstanceOwner['state'] = 'open';
  open: Set<Instance> | undefined = undefined;
  callsOnStack = 0;
  shutdown: { readonly deadline: Deadline; done: Promise<void> } | undefined = undefined;

  /** The container of a scope, or the original of a copy. */
  private readonly parent: Owner | undefined;
  private originalsOpenAt = -1;

  constructor(registry: Registry, parent: Owner | undefined) {
    this.registry = registry;
    this.parent = parent;
  }

  get kind(): 'container' | 'scope' {
    return 'container';
  }

  /** Whether this, its container and all of that container's originals are open. */
  get isOpen(): boolean {
    const parent = this.parent;
    if (this.state !== 'open' || !parent) return this.state === 'open';
    return parent.state === 'open' && (!parent.parent || parent.hasOpenOriginals());
  }

  /** Throws `DISPOSED` unless open. An open scope still works while its container is closing. */
  assertOpen(path: Path = []): void {
    if (this.isOpen) return;
    if (this.kind !== 'scope' || this.state !== 'open') throw disposed(this.kind, path);
    this.assertNotClosed(path);
  }

  assertNotClosed(path: Path): void {
    if (this.isOpen) return;
    for (let owner = this as Owner | undefined; owner; owner = owner.parent) {
      if (owner.state === 'closed') throw disposed(owner.kind, path);
    }
  }

  /** Caches a positive answer, so that each resolve needn't walk a long chain of copies. */
  private hasOpenOriginals(): boolean {
    for (
      let owner = this as Owner;
      owner.parent && owner.originalsOpenAt !== originalsClosed;
      owner = owner.parent
    ) {
      if (owner.parent.state !== 'open') return false;
    }
    this.originalsOpenAt = originalsClosed;
    return true;
  }

  moveTo(state: 'closing' | 'closed'): void {
    this.state = state;
    if (this.registry.hasCopies && this.kind === 'container') originalsClosed++;
  }
}
