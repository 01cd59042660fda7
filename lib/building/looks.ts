import type { Edge } from '../graph/vertex.js';
import { UNSET, type ScopeStore } from '../lifecycle/scope-store.js';
import type { InScope, Plan } from '../planning/plan.js';
import { providedValueOf } from './scoped.js';

// A *look* is one call of a `current` function. Once a consumer has got an outer scope's value for
// a key, or has found the key missing, `provide` refuses that key in this scope. A look must not
// have that effect, or a log line could break a request. So this file tracks the values that only
// looks have relied on.

/** For each key whose value only looks have relied on: the plans that they resolved. */
type Looks = Map<unknown, Set<Plan>>;

/** Runs `look`, and notes each value that it is the first to rely on. */
export function looking(scope: InScope, plan: Plan, look: () => unknown): unknown {
  if (!scope || !plan.needsScope) return look();
  const isOpenToChange = (key: unknown) => scope.get(key) === UNSET || scope.looks?.has(key);
  const keys = providedKeysOf(plan).filter(isOpenToChange);
  try {
    return look();
  } finally {
    for (const key of keys.filter((each) => scope.isReliedOn(each))) {
      const looks = (scope.looks ??= new Map()) as Looks;
      looks.set(key, (looks.get(key) ?? new Set<Plan>()).add(plan));
    }
  }
}

/** A real consumer is about to get `plan`, so the values that it needs can no longer change. */
export function confirmLooks(scope: ScopeStore, plan: Plan): void {
  for (const key of providedKeysOf(plan)) scope.looks?.delete(key);
}

/**
 * Forgets the looks that relied on the value of `key`, and returns the plans that they built from
 * it. Returns `undefined` if there were none, or if a real consumer has relied on it too.
 */
export function takeBackLooks(scope: ScopeStore, key: unknown): Plan[] | undefined {
  const lookedAt = (scope.looks as Looks | undefined)?.get(key);
  scope.looks?.delete(key);
  return (
    lookedAt &&
    [...lookedAt]
      .flatMap((plan) => scopedBelow(plan))
      .filter((plan) => providedKeysOf(plan).includes(key))
  );
}

/** Whether building `plan` would fail because the scope has not been given some value. */
export function lacksValueFor(scope: ScopeStore, plan: Plan): boolean {
  const isLacking = (each: Plan | undefined) => {
    const key = providedKeyOf(each);
    return key !== undefined && scope.provided(key) === UNSET;
  };
  const isNeeded = ({ need, target }: Edge<Plan>) =>
    !need.optional || !isLacking(providedValueOf(target));
  return scopedBelow(plan, isNeeded).some(isLacking);
}

function providedKeysOf(plan: Plan): unknown[] {
  return scopedBelow(plan)
    .map(providedKeyOf)
    .filter((key) => key !== undefined);
}

/** The plan's key, if scopes provide its value. */
function providedKeyOf(plan: Plan | undefined): unknown {
  const binding = plan?.binding;
  return binding?.recipe.kind === 'fromScope' ? binding.key : undefined;
}

/** `plan`, and the dependencies that are built in the scope along with it. */
function scopedBelow(plan: Plan, follows?: (edge: Edge<Plan>) => boolean): Plan[] {
  if (plan.edges.length === 0) return [plan];
  const reached = new Set([plan]);
  for (const { edges } of reached) {
    for (const edge of edges) {
      if (edge.target.needsScope && !edge.need.lazy && (follows?.(edge) ?? true)) {
        reached.add(edge.target);
      }
    }
  }
  return [...reached];
}
