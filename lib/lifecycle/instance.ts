import { ignore, isThenable } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import type { Binding } from '../wiring/binding.js';
import { allActive, type Fake } from '../wiring/fake.js';
import type { Registry } from '../wiring/registry.js';
import { Pending } from './pending.js';

/** A container or a scope, as its instances see it. */
export interface InstanceOwner {
  readonly kind: 'container' | 'scope';
  readonly registry: Registry;
  readonly state: 'open' | 'closing' | 'closed';
  /** The instances that are still to be closed, including those whose async factory is running. */
  open: Set<Instance> | undefined;
  /** How many of the owner's factories, constructors and disposers are on the call stack. */
  callsOnStack: number;
}

export type Disposer = () => unknown;

/** What to do when a run of an async factory ends. */
interface Outcomes {
  /** Takes the factory's result as the instance's product, or throws. */
  readonly finish: Fn;
  /** Returns the error for the waiters. */
  readonly fail: Fn;
  /** Closes a result that is no longer wanted. */
  readonly discard: Fn;
}

let buildsFinished = 0;

export function openInstancesOf(fake: Fake): Set<Instance> | undefined {
  return fake.open as Set<Instance> | undefined;
}

/**
 * One singleton, or one scoped binding in one scope, from the start of its build to its disposal.
 *
 * A factory that timed out may still be running when a retry starts it again. Both runs belong to
 * the same instance, and the first to succeed wins. So if both runs return the same memoised
 * connection, the losing run doesn't close it.
 */
export class Instance {
  readonly binding: Binding;
  readonly owner: InstanceOwner;
  /** The overrides that it was built from. */
  fakes: readonly Fake[];

  state: 'building' | 'ready' | 'failed' = 'building';
  /** Its value or function, once it is ready. */
  product: unknown = undefined;
  /** Set while somebody may be waiting for its async factory. */
  pending: Pending | undefined = undefined;
  /** Whether its disposer has started. */
  closed = false;
  /** The instance's position in the order in which builds finished, or 0 if it hasn't finished. */
  finishedAt = 0;

  /** How many runs of an async factory are unfinished, and what the finished ones made. */
  private runs: { unfinished: number; readonly results: unknown[] } | undefined = undefined;
  private disposer: Disposer | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;

  constructor(binding: Binding, owner: InstanceOwner, fakes: readonly Fake[]) {
    this.binding = binding;
    this.owner = owner;
    this.fakes = fakes;
  }

  /**
   * False once the build has failed or one of its fakes is restored. The instance's slot then
   * counts as empty.
   */
  get live(): boolean {
    return this.state !== 'failed' && allActive(this.fakes);
  }

  /** Whether a run that timed out may still succeed. If so, a retry must reuse this instance. */
  get awaitsLateRun(): boolean {
    return !!this.runs?.unfinished && this.finishedAt === 0 && allActive(this.fakes);
  }

  /** Waits for one run of an async factory. Meanwhile the instance counts as open. */
  await(made: Promise<unknown>, { finish, fail, discard }: Outcomes): void {
    const runs = (this.runs ??= { unfinished: 0, results: [] });
    const pending = this.startWaiting();
    runs.unfinished++;

    const arrived = (result: unknown): unknown => {
      const isWanted = this.pending ?? (this.awaitsLateRun && this.owner.state === 'open');
      runs.unfinished--;
      if (isWanted) this.takeResult(finish, result);
      else if (!runs.results.includes(result) && runs.results.push(result)) return discard(result);
      return undefined;
    };
    const failed = (cause: unknown) => {
      runs.unfinished--;
      pending.fail(fail(cause));
    };
    made.then(arrived, failed).then(undefined, ignore);
  }

  /** Records the factory's result, so that it gets closed even if a later check rejects it. */
  made(result: unknown, disposer: Disposer | undefined): void {
    this.finishedAt = ++buildsFinished;
    if (this.runs?.unfinished) this.runs.results.push(result);
    if (!disposer) return;
    this.disposer = disposer;
    this.track();
  }

  /** Runs the disposer once. A second caller waits for it too, but doesn't get its error. */
  close(): Promise<void> | undefined {
    const disposer = this.disposer;
    if (!disposer) return this.closing;
    this.disposer = undefined;
    this.closed = true;
    let result: unknown;
    this.owner.callsOnStack++;
    try {
      result = disposer();
    } finally {
      this.owner.callsOnStack--;
      if (!isThenable(result)) this.untrack();
    }
    if (!isThenable(result)) return undefined;
    const closed = Promise.resolve(result).finally(() => {
      this.untrack();
    });
    this.closing = closed.then(ignore, ignore);
    return closed.then(ignore);
  }

  private startWaiting(): Pending {
    const pending = new Pending(() => {
      if (this.pending !== pending) return;
      this.pending = undefined;
      if (this.state === 'building') this.state = 'failed';
      if (!this.disposer) this.untrack();
    });
    this.track();
    return (this.pending = pending);
  }

  private takeResult(finish: Fn, result: unknown): void {
    try {
      finish(result);
      this.pending?.succeed();
    } catch (refusal) {
      this.pending?.fail(refusal);
    }
  }

  private track(): void {
    (this.owner.open ??= new Set()).add(this);
    for (const fake of this.fakes) (fake.open ??= new Set()).add(this);
  }

  private untrack(): void {
    this.owner.open?.delete(this);
    for (const fake of this.fakes) fake.open?.delete(this);
  }
}
