import { CallwireError, type Path } from '../errors/callwire-error.js';
import { buildFailed, noScope } from '../errors/lifecycle.js';
import { cycle } from '../errors/wiring.js';
import { pathFrom } from '../graph/paths.js';
import { isScopedItself } from '../graph/vertex.js';
import type { Pending } from '../lifecycle/pending.js';
import type { Plan } from '../planning/plan.js';

/**
 * A failure at one plan, on its way up to whoever asked. Only there is the path worked out, so a
 * resolve that succeeds pays nothing for it, and each waiter on one build gets a path of its own.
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

/** What to throw at someone who asked for `root`. */
export function explain(thrown: unknown, root: Plan): unknown {
  if (!(thrown instanceof Fault)) return thrown;
  const { plan } = thrown;
  const isFaulty = ({ id, shared }: Plan) => id === plan.id || shared === plan;
  return thrown.toError(pathFrom(root, isFaulty) ?? [plan.name]);
}

/** The fault for one of our own errors, which was thrown where its path is not known. */
export function refusal(plan: Plan, error: unknown): Fault {
  if (!(error instanceof CallwireError)) return faultFrom(plan, error);
  return new Fault(plan, (path) => new CallwireError(error.code, error.message, path));
}

/** The fault for what was thrown while `plan` was being built. That of a need passes on. */
export function faultFrom(plan: Plan, thrown: unknown): Fault {
  if (thrown instanceof Fault) return thrown;
  // A cycle through a lazy need shows only when a builder calls it. It is still a cycle.
  return thrown instanceof CallwireError && thrown.code === 'CYCLE'
    ? new Fault(plan, (path) => cycle([...path, ...thrown.path]))
    : new Fault(plan, (path) => buildFailed(path, thrown));
}

export function outOfScope(plan: Plan): Fault {
  const [, ...below] = pathFrom(plan, isScopedItself) as string[];
  return new Fault(plan, (path) => noScope([...path, ...below]));
}
