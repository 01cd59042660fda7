import { DECLARATION } from '../definitions/recipe.js';
import { classesOf, classify } from '../callable/classify.js';
import { hasCallField } from '../callable/source.js';
import { mostParameters } from './parameters.js';
import { workerOf } from '../adapters/worker.js';
import type { Worker } from '../container/lookup.js';
import { quote } from '../errors/text.js';
import { nodesByName } from '../adapters/named-nodes.js';
import type { Container } from '../index.js';
import type { CallRequest } from './command-line.js';
import { UsageError } from './failure.js';

/**
 * The arguments for a call, with `--options` inserted at the right position. Throws if the callable
 * would ignore an argument.
 */
export function argumentsFor(
  container: Container,
  { name, args, options }: CallRequest,
): readonly unknown[] {
  const worker = nodesByName(container.graph()).get(name)?.worker;
  const behindName = workerOf(container, name);
  const isMethodObject = worker?.provider === 'methodObject';
  const hasFixedParams = isMethodObject && !hasOwnStaticCall(behindName?.binding?.key);
  const lacking = options && hasFixedParams ? worker.params[args.length] : undefined;
  if (lacking !== undefined) {
    throw new UsageError(`${quote(name)} needs an ARG for ${quote(lacking)}.`);
  }

  const place = isMethodObject ? worker.params.length : args.length;
  const all = options ? args.toSpliced(place, 0, options) : args;
  // A method object with no options ignores extra arguments, unless the first is an object.
  const skipsTheRest =
    isMethodObject && worker.options.length === 0 && typeof all[place] !== 'object';
  const most = mostArguments(behindName, place, skipsTheRest);
  if (all.length <= most) return all;
  throw new UsageError(
    `${quote(name)} would ignore ${quote(JSON.stringify(all[most]).replace(/^"|"$/g, ''))}. ` +
      'Leave it out, or put quotes around an ARG that has spaces.',
  );
}

function mostArguments(worker: Worker | undefined, params: number, skipsTheRest: boolean): number {
  const { binding, isWrapped } = worker ?? {};

  // Middleware may read arguments that the wrapped callable ignores.
  if (isWrapped || !binding) return Infinity;
  const { recipe } = binding;
  if (recipe.lifetime || recipe.kind === 'fromScope') return Infinity;
  if (recipe.kind === 'methodObject') {
    const Class = binding.key as { prototype: { call?: unknown } };
    if (hasOwnStaticCall(Class)) return Infinity;
    if (skipsTheRest) return params;
    return classesOf(Class).some(hasCallField)
      ? Infinity
      : params + 1 + mostParameters(Class.prototype.call);
  }
  if (recipe.kind === 'injected') return Math.max(mostParameters(recipe.given) - 1, 0);
  const { given } = recipe;
  if (recipe.kind !== 'function') return Infinity;
  return mostParameters(classify(given) === 'object' ? (given as { call: unknown }).call : given);
}

/** A method object's own static `call` may take any arguments, whatever its fields say. */
function hasOwnStaticCall(Class: object = {}): boolean {
  const holder = classesOf(Class).find((each) => Object.hasOwn(each, 'call'));
  return holder !== undefined && !Object.hasOwn(holder, DECLARATION);
}
