import { deferred } from '../callable/promises.js';
import type { Failure } from '../errors/aggregates.js';
import type { Path } from '../errors/callwire-error.js';
import { disposed } from '../errors/lifecycle.js';
import type { Registry } from '../wiring/registry.js';
import { closeAll, DONE } from './closing.js';
import type { Hooks } from './hooks.js';
import type { InstanceOwner, Instance } from './instance.js';
import { Deadline, type Timeout } from './timeouts.js';

// Owners and instances are made for each request. They use `private`, since V8 is slower at `#`.

/** Increases whenever a container that has copies starts or finishes closing. */
let originalsClosed = 0;

/**
 * A container or a scope, which must close what it has built. The first `dispose()` starts the
 * shutdown, and later calls wait for that same shutdown. It has three stages:
 *
 * - While the stop functions run, it is still `open`, and everything works.
 * - While it is `closing`, it refuses new requests, but the functions it gave out still work.
 * - Once it is `closed`, those functions throw too.
 */
export class Owner implements InstanceOwner {
  readonly registry: Registry;
  state: InstanceOwner['state'] = 'open';
  open: Set<Instance> | undefined = undefined;
  callsOnStack = 0;

  /** The container of a scope, or the original of a copy. */
  private readonly parent: Owner | undefined;
  private originalsOpenAt = -1;
  private shutdown: { readonly deadline: Deadline; done: Promise<void> } | undefined = undefined;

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

  /** The shortest `timeout` of all callers applies to whatever is still to be done. */
  dispose(timeout: Timeout, hooks?: Hooks, afterwards?: () => void): Promise<void> {
    if (this.shutdown || this.state === 'closed') {
      this.shutdown?.deadline.shorten(timeout);
      return this.shutdown?.done ?? DONE;
    }
    const finish = () => {
      this.moveTo('closed');
      afterwards?.();
    };
    if (!hooks && !this.open?.size && this.callsOnStack === 0) {
      return closeAll(undefined, { afterwards: finish });
    }

    const deadline = new Deadline(timeout);
    const close = (failures: Failure[] = []) => {
      this.moveTo('closing');
      return closeAll(this.open, { deadline, failures, afterwards: finish });
    };
    // The first stop function or disposer runs at once, and may call `dispose()` again.
    const shutdown = (this.shutdown = { deadline, done: DONE });
    if (hooks) {
      const { promise, resolve } = deferred<undefined>();
      shutdown.done = promise;
      resolve(hooks.stop(deadline).then(close) as Promise<undefined>);
    } else if (this.callsOnStack > 0) {
      // A factory or a disposer has called `dispose()`. Let it return before closing anything, so
      // that the shutdown can wait for its result.
      this.moveTo('closing');
      shutdown.done = DONE.then(() => close());
    } else {
      shutdown.done = close();
    }
    return shutdown.done;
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

  private moveTo(state: 'closing' | 'closed'): void {
    this.state = state;
    if (this.registry.hasCopies && this.kind === 'container') originalsClosed++;
  }
}
