import { isNative, sourceOf } from '../callable/source.js';
import { classify } from '../callable/classify.js';
import { workerOf } from '../container/lookup.js';
import { quote } from '../errors/text.js';
import { subjectsByName } from '../graph/subject.js';
import type { Container } from '../index.js';
import type { CallRequest } from './command-line.js';
import { UsageError } from './failure.js';

/** The arguments for a call, with the options in their place. One that would be lost is refused. */
export function argumentsFor(
  container: Container,
  { name, args, options }: CallRequest,
): readonly unknown[] {
  const worker = subjectsByName(container.graph()).get(name)?.worker;
  const isMethodObject = worker?.provider === 'methodObject';
  const lacking = options && isMethodObject ? worker.params[args.length] : undefined;
  if (lacking !== undefined) {
    throw new UsageError(`${quote(name)} needs an ARG for ${quote(lacking)}.`);
  }

  const place = isMethodObject ? worker.params.length : args.length;
  const all = options ? args.toSpliced(place, 0, options) : args;
  // A method object with no options passes over anything but an object in their place.
  const skipsTheRest =
    isMethodObject && worker.options.length === 0 && typeof all[place] !== 'object';
  const most = mostArguments(container, name, place, skipsTheRest);
  if (all.length <= most) return all;
  throw new UsageError(
    `${quote(name)} would ignore ${quote(JSON.stringify(all[most]).replace(/^"|"$/g, ''))}. ` +
      'Leave it out, or put quotes around an ARG that has spaces.',
  );
}

function mostArguments(
  container: Container,
  name: string,
  params: number,
  skipsTheRest: boolean,
): number {
  const { binding, isWrapped } = workerOf(container, name) ?? {};

  // Middleware may read what the callable inside it does not.
  if (isWrapped || !binding) return Infinity;
  const { recipe } = binding;
  if (recipe.lifetime || recipe.kind === 'fromScope') return Infinity;
  if (recipe.kind === 'methodObject') {
    if (skipsTheRest) return params;
    return (
      params + 1 + mostParameters((binding.key as { prototype: { call?: unknown } }).prototype.call)
    );
  }
  if (recipe.kind === 'injected') return Math.max(mostParameters(recipe.given) - 1, 0);
  const { given } = recipe;
  if (recipe.kind !== 'function') return Infinity;
  return mostParameters(classify(given) === 'object' ? (given as { call: unknown }).call : given);
}

/** `length` leaves out defaults and rests, so this counts commas. In doubt, it counts too many. */
function mostParameters(fn: unknown): number {
  if (typeof fn !== 'function') return Infinity;
  const source = sourceOf(fn);
  if (isNative(source) || /\barguments\b/.test(source)) return Infinity;
  if (/^(?:async\s+)?[\w$]+\s*=>/.test(source)) return 1;
  const list = /^[^(]*\(([^()]*)\)\s*(?:=>|\{)/.exec(source)?.[1];
  if (list === undefined || list.includes('...')) return Infinity;
  return list.trim() === '' ? 0 : list.split(',').length;
}
