import { functionOfBuilt } from '../binding/providers.js';
import type { BuildRecipe, Inputs } from '../binding/recipe.js';
import { isCallable } from '../callable/classify.js';
import { ignore, isPromise, isThenable } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { builtNotCallable } from '../errors/callables.js';
import { CallwireError } from '../errors/callwire-error.js';
import { asyncTransient } from '../errors/definitions.js';
import { buildFailed, notReady } from '../errors/lifecycle.js';
import { cycle } from '../errors/wiring.js';
import { allActive, type Fake } from '../wiring/fake.js';
import { Fault } from '../building/fault.js';
import type { Owner } from './owner.js';
import type { Plan } from '../planning/plan.js';
import { ASYNC_DISPOSE, DISPOSE } from './symbols.js';

let buildsFinished = 0;

/** The objects that some instance will close, so that two keys for one object close it once. */
const spokenFor = new WeakSet();

/** One build of a singleton or a scoped binding, from its start to its disposal. */
export class Instance {
  readonly plan: Plan;
  /** The overrides that it was built from. */
  readonly fakes: readonly Fake[];
  /** Set while an async build runs. It rejects with a {@link Fault}. */
  pending: Promise<void> | undefined = undefined;
  /** Its place among all builds, in the order that they finished. */
  finishedAt = 0;

  readonly #owner: Owner;
  #state: 'building' | 'ready' | 'failed' = 'building';
  #product: unknown;
  #disposer: (() => unknown) | undefined;
  #closing: Promise<void> | undefined;

  constructor(plan: Plan, owner: Owner, fakes: readonly Fake[]) {
    this.plan = plan;
    this.#owner = owner;
    this.fakes = fakes;
  }

  /** False once it has failed or one of its fakes is restored. Its slot then counts as empty. */
  get live(): boolean {
    return this.#state !== 'failed' && allActive(this.fakes);
  }

  /** The value or function, or else a fault that says why there is none yet. */
  read(): unknown {
    if (this.#state === 'ready') return this.#product;
    if (this.pending) throw unready(this.plan, this.pending);
    throw new Fault(this.plan, cycle);
  }

  build(recipe: BuildRecipe, inputs: Inputs): void {
    let made: unknown;
    try {
      made = run(this.plan, recipe, inputs);
    } catch (fault) {
      this.#state = 'failed';
      throw fault;
    }
    if (recipe.async === false || !isPromise(made)) {
      this.#finish(recipe, inputs, made);
      return;
    }
    this.#track();
    this.pending = made.then(
      (value) => {
        this.pending = undefined;
        this.#untrack();
        this.#finish(recipe, inputs, value);
      },
      (cause: unknown) => {
        this.pending = undefined;
        this.#untrack();
        this.#state = 'failed';
        throw failed(this.plan, cause);
      },
    );
    this.pending.catch(ignore);
  }

  /** Runs the disposer, once. Whoever comes second only waits, and hears of no failure. */
  close(): Promise<void> | undefined {
    const disposer = this.#disposer;
    if (!disposer) return this.#closing;
    this.#disposer = undefined;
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

  #finish(recipe: BuildRecipe, inputs: Inputs, made: unknown): void {
    this.finishedAt = ++buildsFinished;
    this.#disposer = disposerOf(made, recipe, inputs);
    if (this.#disposer) this.#track();
    // If the product is refused, it stays failed, and is still closed.
    this.#state = 'failed';
    this.#product = productOf(this.plan, made);
    this.#state = 'ready';
  }

  #track(): void {
    (this.#owner.open ??= new Set()).add(this);
    for (const fake of this.fakes) (fake.open ??= new Set()).add(this);
  }

  #untrack(): void {
    this.#owner.open?.delete(this);
    for (const fake of this.fakes) fake.open?.delete(this);
  }
}

export function buildTransient(plan: Plan, recipe: BuildRecipe, inputs: Inputs): unknown {
  const made = run(plan, recipe, inputs);
  if (recipe.async === false || !isPromise(made)) return productOf(plan, made);
  made.catch(ignore);
  throw new Fault(plan, asyncTransient);
}

export function unready(plan: Plan, pending?: Promise<void>): Fault {
  const place = plan.planner.standalone ? 'none' : plan.needsScope ? 'scope' : 'container';
  return new Fault(plan, (path) => notReady(path, place), pending);
}

function run(plan: Plan, recipe: BuildRecipe, inputs: Inputs): unknown {
  try {
    return recipe.build(inputs);
  } catch (cause) {
    throw failed(plan, cause);
  }
}

function failed(plan: Plan, cause: unknown): Fault {
  // A cycle through a lazy need shows only when a builder calls it. It is still a cycle.
  return cause instanceof CallwireError && cause.code === 'CYCLE'
    ? new Fault(plan, (path) => cycle([...path, ...cause.path]))
    : new Fault(plan, (path) => buildFailed(path, cause));
}

function productOf(plan: Plan, made: unknown): unknown {
  if (!plan.callable) return made;
  if (!isCallable(made)) throw new Fault(plan, (path) => builtNotCallable(made, path));
  try {
    return functionOfBuilt(made, [plan.name]);
  } catch (error) {
    const { code, message } = error as CallwireError;
    throw new Fault(plan, (path) => new CallwireError(code, message, path));
  }
}

function disposerOf(made: unknown, recipe: BuildRecipe, inputs: Inputs) {
  const { dispose } = recipe;
  if (dispose) return claiming(made, () => dispose(made as never));
  const disposable = made as Record<symbol, unknown> | null | undefined;
  const own = disposable?.[ASYNC_DISPOSE] ?? disposable?.[DISPOSE];
  if (typeof own !== 'function' || inputs.includes(made) || spokenFor.has(Object(made) as object)) {
    return undefined;
  }
  return claiming(made, () => (own as Fn).call(made));
}

function claiming(made: unknown, disposer: () => unknown): () => unknown {
  const object = Object(made) as object;
  spokenFor.add(object);
  return () => {
    spokenFor.delete(object);
    return disposer();
  };
}
