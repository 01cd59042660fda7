import { ignore, isThenable } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import type { Binding } from '../wiring/binding.js';
import { allActive, type Fake } from '../wiring/fake.js';
import type { Registry } from '../wiring/registry.js';
import type { Disposer } from './disposers.js';

/** A container or a scope, as its instances see it. */
export interface Holder {
  readonly kind: 'container' | 'scope';
  readonly registry: Registry;
  /** What is still to be closed, builds in flight included. */
  open: Set<Instance> | undefined;
}

/** What to do when an async build ends. */
interface Outcomes {
  readonly finish: Fn;
  readonly fail: Fn;
  /** Closes what was made after everyone gave up on it. */
  readonly discard: Fn;
}

let buildsFinished = 0;

export function openInstancesOf(fake: Fake): Set<Instance> | undefined {
  return fake.open as Set<Instance> | undefined;
}

/** One build of a singleton or a scoped binding, from its start to its disposal. */
export class Instance {
  readonly binding: Binding;
  readonly holder: Holder;
  /** The overrides that it was built from. */
  readonly fakes: readonly Fake[];

  state: 'building' | 'ready' | 'failed' = 'building';
  /** Its value or function, once it is ready. */
  product: unknown = undefined;
  /** Set while an async build runs. */
  pending: Promise<unknown> | undefined = undefined;
  /** Whether its disposer has started. */
  closed = false;
  /** Its place among all builds, in the order that they finished. */
  finishedAt = 0;

  #rejectWaiters: ((reason: Error) => void) | undefined = undefined;
  #disposer: Disposer | undefined = undefined;
  #closing: Promise<void> | undefined = undefined;

  constructor(binding: Binding, holder: Holder, fakes: readonly Fake[]) {
    this.binding = binding;
    this.holder = holder;
    this.fakes = fakes;
  }

  /** False once it has failed or one of its fakes is restored. Its slot then counts as empty. */
  get live(): boolean {
    return this.state !== 'failed' && allActive(this.fakes);
  }

  /** Counts as open until `made` settles. What `finish` or `fail` throws, each waiter gets. */
  await(made: Promise<unknown>, { finish, fail, discard }: Outcomes): void {
    const settled = (then: Fn, ifAbandoned: Fn) => (outcome: unknown) => {
      if (!this.pending) return ifAbandoned(outcome);
      this.#stopWaiting();
      return then(outcome);
    };
    this.#track();
    this.pending = new Promise((resolve, reject) => {
      this.#rejectWaiters = reject;
      made.then(settled(finish, discard), settled(fail, ignore)).then(resolve, reject);
    });
    this.pending.catch(ignore);
  }

  /** Gives up on a build in flight, and returns `reason`. The next use starts another. */
  abandon(reason: Error): Error {
    if (!this.pending) return reason;
    this.#rejectWaiters?.(reason);
    this.#stopWaiting();
    this.state = 'failed';
    return reason;
  }

  /** Records that something was made. It is closed even if it is then refused as a product. */
  made(disposer: Disposer | undefined): void {
    this.finishedAt = ++buildsFinished;
    if (!disposer) return;
    this.#disposer = disposer;
    this.#track();
  }

  /** Runs the disposer, once. Whoever comes second only waits, and hears of no failure. */
  close(): Promise<void> | undefined {
    const disposer = this.#disposer;
    if (!disposer) return this.#closing;
    this.#disposer = undefined;
    this.closed = true;
    let result: unknown;
    try {
      result = disposer();
    } finally {
      if (!isThenable(result)) this.#untrack();
    }
    if (!isThenable(result)) return undefined;
    const closed = Promise.resolve(result).finally(() => {
      this.#untrack();
    });
    this.#closing = closed.then(ignore, ignore);
    return closed.then(ignore);
  }

  #stopWaiting(): void {
    this.pending = this.#rejectWaiters = undefined;
    this.#untrack();
  }

  #track(): void {
    (this.holder.open ??= new Set()).add(this);
    for (const fake of this.fakes) (fake.open ??= new Set()).add(this);
  }

  #untrack(): void {
    this.holder.open?.delete(this);
    for (const fake of this.fakes) fake.open?.delete(this);
  }
}
