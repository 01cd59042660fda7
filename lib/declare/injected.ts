import { readNeeds } from '../definitions/needs.js';
import { recordMakerFor } from '../definitions/records.js';
import { DECLARATION, type Declaration, type Inputs } from '../definitions/recipe.js';
import { assertFunction } from '../definitions/settings.js';
import type { Collaborators, Needs, NeedsAdvice } from '../definitions/types.js';
import type { Tip } from '../callable/messages.js';
import { isAsyncFunction } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';

import { Defaults } from '../container/defaults.js';
import { nameOf } from '../errors/text.js';
import type { Injected } from './types.js';

/**
 * Makes a function whose `body` gets its collaborators as the first argument. Resolved from a
 * container, it gets that container's collaborators. Called directly, it gets the tokens' defaults.
 * If `body` has a name, errors and graphs use that name.
 *
 * @example
 * const findUser = injected({ db: Db }, ({ db }, id: string) => db.users.get(id));
 */
export function injected<const N extends Needs, Args extends unknown[], Result>(
  needs: N | Tip<NeedsAdvice>,
  body: (collaborators: Collaborators<N>, ...args: Args) => Result,
): Injected<(...args: Args) => Result, N[keyof N]>;
export function injected(record: unknown, body: unknown): unknown {
  const needs = readNeeds('injected()', record);
  assertFunction('The second argument of injected()', body);
  const name = nameOf(body, 'injected');
  const recordOf = recordMakerFor(needs);
  const link = (inputs: () => Inputs): Fn => {
    return (...args) => body(recordOf(inputs()), ...args);
  };
  return declaredFunction({
    kind: 'injected',
    name,
    needs,
    link,
    given: body,
    isAsync: isAsyncFunction(body),
  });
}

/**
 * Makes a function that is also a key. Resolved from a container, it gets that container's
 * collaborators. Called directly, it gets the tokens' defaults.
 */
export function declaredFunction(recipe: Omit<Declaration, 'params' | 'options'>): Fn {
  const declaration: Declaration = { params: [], options: [], ...recipe };
  let defaults: Defaults | undefined;
  const direct = recipe.link(() => (defaults ??= new Defaults(recipe.name, recipe.needs)).all());
  return Object.defineProperty(direct as Fn, DECLARATION, { value: declaration });
}
