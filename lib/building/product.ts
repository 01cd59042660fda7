import { checkObject, functionOfBuilt } from '../definitions/providers.js';
import { isCallable } from '../callable/classify.js';
import { builtNotCallable } from '../errors/callables.js';
import type { Plan } from '../planning/plan.js';
import { Fault, refusal } from './fault.js';

/** What a factory or a constructor has made, in the form that the plan's key promises. */
export function productOf(plan: Plan, made: unknown): unknown {
  if (plan.form === 'value') return made;
  if (plan.callable && !isCallable(made)) {
    throw new Fault(plan, (path) => builtNotCallable(made, path));
  }

  try {
    return (plan.callable ? functionOfBuilt : checkObject)(made, [plan.name]);
  } catch (error) {
    throw refusal(plan, error);
  }
}
