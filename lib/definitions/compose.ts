import { isThenable } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { membersFailed, type Failure } from '../errors/aggregates.js';
import { setOwn } from './records.js';
import { FROM_NEEDS, type BuildRecipe, type Inputs, type LinkRecipe, type Need } from './recipe.js';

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

/** The recipe of a `valueGroup`'s map. */
export function valueGroupRecipe(members: readonly Need[]): BuildRecipe {
  const build = (...inputs: Inputs) => new Map(members.map(({ label }, i) => [label, inputs[i]]));
  return {
    kind: 'valueGroup',
    needs: members,
    lifetime: FROM_NEEDS,
    async: false,
    build,
    dispose: false,
  };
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
