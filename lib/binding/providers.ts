import { classify, isCallable } from '../callable/classify.js';
import { functionFor } from '../callable/to-function.js';
import type { Constructor, Fn } from '../callable/types.js';
import { hiddenNeeds, notCallable } from '../errors/callables.js';
import type { Path } from '../errors/callwire-error.js';
import { unfitProvider } from '../errors/definitions.js';
import { classRecipe } from './construct.js';
import { isToken, provisionOf, qualifiedNeedOf } from './keys.js';
import { asNeed } from './needs.js';
import { declarationOf, type Inputs, type Need, type Recipe } from './recipe.js';

const NO_NEEDS: readonly Need[] = [];

/** The recipe for a provider of a callable. `name` says whose provider it is. */
export function callableRecipe(provider: unknown, name: string): Recipe {
  const provision = provisionOf(provider);
  if (provision) return provision;

  const target = aliasTarget(provider, ['injected', 'methodObject']);
  if (target?.optional) throw unfitProvider(name, 'optional()');
  if (target) return callableAlias(target, name);

  const kind = classify(provider);
  if (kind === undefined) throw notCallable(provider, [name]);
  if (kind === 'class') return classRecipe(provider as Constructor, {}, [name]);
  const fn = functionFor(provider, [name]);
  return { kind: 'function', needs: NO_NEEDS, link: () => fn };
}

/** Whether a module's export is one to register: a callable, or a way to make one. */
export function isRegistrable(exported: unknown): boolean {
  return isCallable(exported) || provisionOf(exported) !== undefined;
}

/** The recipe for a provider of a value. A class is a value here, even a method object. */
export function valueRecipe(provider: unknown): Recipe {
  const provision = provisionOf(provider);
  if (provision) return provision;
  const target = aliasTarget(provider, ['injected']);
  return target ? valueAlias(target) : { kind: 'value', needs: NO_NEEDS, link: () => provider };
}

export function valueAlias(target: Need): Recipe {
  return { kind: 'alias', needs: [target], link: (inputs) => inputs()[0] };
}

function callableAlias(target: Need, name: string): Recipe {
  // The target may be a value token, whose callable is not a plain function yet.
  const link = (inputs: () => Inputs): Fn => {
    let held: unknown;
    let fn: Fn | undefined;
    return (...args) => {
      const [input] = inputs();
      if (!fn || input !== held) {
        fn = functionOfBuilt(input, [name]);
        held = input;
      }
      return fn(...args);
    };
  };
  return { kind: 'alias', needs: [target], link };
}

function aliasTarget(provider: unknown, declaredKinds: string[]): Need | undefined {
  const isAlias =
    isToken(provider) ||
    qualifiedNeedOf(provider) !== undefined ||
    declaredKinds.includes(declarationOf(provider)?.kind ?? '');
  return isAlias ? asNeed('', provider) : undefined;
}

/**
 * The function for a callable that turned up while building, too late to be part of the graph. One
 * with needs of its own would quietly get their defaults, so it is refused.
 */
export function functionOfBuilt(callable: unknown, path: Path): Fn {
  if (declarationOf(callable)?.needs.length) throw hiddenNeeds(path);
  return functionFor(callable, path);
}
