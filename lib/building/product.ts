import { functionOfBuilt } from '../binding/providers.js';
import { isCallable } from '../callable/classify.js';
import { builtNotCallable } from '../errors/callables.js';
import { CallwireError } from '../errors/callwire-error.js';
import type { Plan } from '../planning/plan.js';
import { Fault } from './fault.js';

/** What a factory or a constructor has made, in the form that the plan's key promises. */
export function productOf(plan: Plan, made: unknown): unknown {
  if (!plan.callable) return made;
  if (!isCallable(made)) throw new Fault(plan, (path) => builtNotCallable(made, path));
  try {
    return functionOfBuilt(made, [plan.name]);
  } catch (error) {
    const { code, message } = error as CallwireError;
    throw new Fault(plan, (path) => new CallwireError(code, message, path));
  }
}
