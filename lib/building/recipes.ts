import type { Inputs } from '../definitions/recipe.js';
import type { InScope, Supplier } from '../planning/plan.js';

/** The usual counts are spelt out, to keep a spread off the path of each request. */
export function callWith(build: (...inputs: Inputs) => unknown, inputs: Inputs): unknown {
  const count = inputs.length;
  if (count === 1) return build(inputs[0]);
  if (count === 2) return build(inputs[0], inputs[1]);
  if (count === 3) return build(inputs[0], inputs[1], inputs[2]);
  return build(...inputs);
}

export function supplyAll(needs: readonly Supplier[], scope: InScope): Inputs {
  const inputs = new Array<unknown>(needs.length);
  for (let i = 0; i < needs.length; i++) inputs[i] = (needs[i] as Supplier)(scope);
  return inputs;
}

/** Made here, so that the closure holds its value and no plan. */
export function always<T>(value: T): () => T {
  return () => value;
}
