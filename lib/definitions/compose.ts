import { isFromArrayMethod, keepingArrayMethod } from '../callable/array-methods.js';
import { behind } from '../callable/lead.js';
import { isThenable } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { membersFailed, type Failure } from '../errors/aggregates.js';
import { setOwn } from './records.js';
import type { BuildRecipe, Inputs, LinkRecipe, Need } from './recipe.js';

/** The recipe of a group's function. Each need is a member, labelled with its name. */
export function groupRecipe(name: string, members: readonly Need[]): LinkRecipe {
  const link = (inputs: () => Inputs): Fn => {
    return (...args) => {
      const outcomes = (inputs() as Fn[]).map((member) => attempt(member, args));
      const collect = (settled: Outcome[]) => resultsOf(name, members, settled);
      return outcomes.some(isPending)
        ? Promise.all(outcomes.map(awaitOutcome)).then(collect)
        : collect(outcomes);
    };
  };
  return { kind: 'group', needs: members, link };
}

/** The recipe of a callable with middleware around it. The first middleware is outermost. */
export function wrappedRecipe(inner: Need, middleware: readonly Need[]): LinkRecipe {
  const link = (inputs: () => Inputs): Fn => {
    return (...args) => {
      const [innermost, ...layers] = inputs() as [Fn, ...Fn[]];
      return layers.reduceRight(around, innermost)(...args);
    };
  };
  return { kind: 'middleware', needs: [inner, ...middleware], link };
}

/** The recipe of a `valueGroup`'s map. */
export function valueGroupRecipe(members: readonly Need[]): BuildRecipe {
  const build = (...inputs: Inputs) => new Map(members.map(({ label }, i) => [label, inputs[i]]));
  return {
    kind: 'valueGroup',
    needs: members,
    lifetime: 'derived',
    async: false,
    build,
    dispose: false,
  };
}

/**
 * The recipe of an object or a value with one decorator around it.
 *
 * @param decoratedReal The real object with the same decorator applied. It is given only if `inner`
 * is a `partial` or a spy. If the decorator returned the real object itself, it worked by side
 * effect, such as patching or subscribing, so it must not run again on the fake.
 */
export function decoratorRecipe(inner: Need, decorator: Need, decoratedReal?: Need): BuildRecipe {
  const build = (value: unknown, decorate: unknown, real: unknown) =>
    real !== undefined && behind(real) === behind(value) ? value : (decorate as Fn)(value);
  const needs = decoratedReal ? [inner, decorator, decoratedReal] : [inner, decorator];
  return {
    kind: 'decorator',
    needs,
    lifetime: 'derived',
    async: 'maybe',
    build,
    dispose: undefined,
  };
}

function around(next: Fn, middleware: Fn): Fn {
  return (...args) =>
    middleware(isFromArrayMethod(args) ? keepingArrayMethod(next, args) : next, ...args);
}

interface Outcome {
  readonly failed: boolean;
  readonly value: unknown;
}

function attempt(member: Fn, args: readonly unknown[]): Outcome {
  try {
    return { failed: false, value: member(...args) };
  } catch (thrown) {
    return { failed: true, value: thrown };
  }
}

function isPending(outcome: Outcome): boolean {
  return !outcome.failed && isThenable(outcome.value);
}

async function awaitOutcome(outcome: Outcome): Promise<Outcome> {
  try {
    return isPending(outcome) ? { failed: false, value: await outcome.value } : outcome;
  } catch (thrown) {
    return { failed: true, value: thrown };
  }
}

function resultsOf(name: string, members: readonly Need[], outcomes: Outcome[]): object {
  const results: Record<string, unknown> = {};
  const failures: Failure[] = [];
  members.forEach(({ label }, index) => {
    const outcome = outcomes[index];
    if (outcome?.failed) failures.push([label, outcome.value]);
    else setOwn(results, label, outcome?.value);
  });
  if (failures.length > 0) throw membersFailed(name, failures);
  return results;
}
