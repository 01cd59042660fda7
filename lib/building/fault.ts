import { CallwireError, type Path } from '../errors/callwire-error.js';
import { buildFailed, disposed, noScope } from '../errors/lifecycle.js';
import { cycle } from '../errors/wiring.js';
import { pathFrom } from '../graph/paths.js';
import { isScopedItself } from '../graph/vertex.js';
import type { Pending } from '../lifecycle/pending.js';
import type { Plan } from '../planning/plan.js';

/**
 * An internal error for a failure at one plan. `explain` adds the dependency path when the fault
 * reaches the caller. So a successful resolve spends no time on paths, and callers that wait for
 * the same build each get their own path.
 */
export class Fault extends Error {
  readonly plan: Plan;
  readonly toError: (path: Path) => CallwireError;
  /** The build to wait for, when the fault is that it has not finished. */
  readonly pending: Pending | undefined;

  constructor(plan: Plan, toError: (path: Path) => CallwireError, pending?: Pending) {
    super(plan.name);
    this.plan = plan;
    this.toError = toError;
    this.pending = pending;
  }
}

/** Turns a fault into the error for the caller that asked for `root`, with the path from there. */
export function explain(thrown: unknown, root: Plan): unknown {
  if (!(thrown instanceof Fault)) return thrown;
  const { plan } = thrown;
  const isFaulty = ({ id, shared }: Plan) => id === plan.id || shared === plan;
  return thrown.toError(pathFrom(root, isFaulty) ?? [plan.name]);
}

/** Wraps a `CallwireError` that was thrown without its full path, so that it gets one. */
export function refusal(plan: Plan, error: unknown): Fault {
  if (!(error instanceof CallwireError)) return faultFrom(plan, error);
  return new Fault(plan, (path) => new CallwireError(error.code, error.message, path));
}

/** Wraps a value thrown while building `plan`. A dependency's fault is returned unchanged. */
export function faultFrom(plan: Plan, thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  // A cycle through a lazy need shows up only when a factory or a constructor calls that need.
  // Report it as `CYCLE` and not as `BUILD_FAILED`.
  return thrown instanceof CallwireError && thrown.code === 'CYCLE'
    ? new Fault(plan, (path) => cycle([...path, ...thrown.path]))
    : new Fault(plan, (path) => buildFailed(path, thrown));
}

export function outOfScope(plan: Plan): Fault {
  const [, ...below] = pathFrom(plan, isScopedItself) as string[];
  return new Fault(plan, (path) => noScope([...path, ...below]));
}

/** While its container is closing, an open scope may use only what has not been closed yet. */
export function assertNothingClosed(plan: Plan): void {
  const path = pathFrom(plan, ({ slot }) => slot?.instance?.closed === true);
  if (path) throw disposed('container', path);
}
