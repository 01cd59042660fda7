import { isAsyncFunction } from '../callable/promises.js';
import type { Fn } from '../callable/types.js';
import { asyncTransient, badDefinition, disposedTransient } from '../errors/definitions.js';
import { RECIPE } from './keys.js';
import { readNeeds } from './needs.js';
import type { BuildRecipe, Recipe } from './recipe.js';
import { withRecord } from './records.js';
import { readSettings } from './settings.js';
import type { BuildOptions, Collaborators, Lifetime, Needs, Provision } from './types.js';

/**
 * Provides whatever `build` returns. If `build` returns a promise, await `start()` or
 * `resolveAsync(key)` once. After that, the key resolves synchronously like any other.
 *
 * @example
 * factory({ url: DbUrl }, ({ url }) => connect(url), { dispose: (db) => db.close() });
 */
export function factory<const N extends Needs, T>(
  needs: N,
  build: (collaborators: Collaborators<N>) => T | Promise<T>,
  options?: BuildOptions<T>,
): Provision<T, N[keyof N]>;
export function factory(record: unknown, build: unknown, options?: unknown): object {
  const needs = readNeeds('factory()', record);
  if (typeof build !== 'function') {
    throw badDefinition('The second argument of factory()', 'a function', build);
  }
  const settings = readSettings('factory()', options, ['lifetime', 'dispose']);
  const recipe = buildRecipe(settings, {
    kind: 'factory',
    needs,
    async: isAsyncFunction(build) || 'maybe',
    build: withRecord(needs, build as Fn),
  });
  return { [RECIPE]: recipe };
}

/**
 * A provider for what each scope supplies with `scope.provide(token, value)`.
 *
 * @example
 * app.register(CurrentUser, fromScope());
 */
export function fromScope(): Provision<never>;
export function fromScope(): object {
  const recipe: Recipe = { kind: 'fromScope', needs: [] };
  return { [RECIPE]: recipe };
}

/** Validates the user's `lifetime` and `dispose`, and adds them to a recipe. */
export function buildRecipe(
  { lifetime = 'singleton', dispose }: { lifetime?: unknown; dispose?: unknown },
  { kind, needs, async, build, Class }: Omit<BuildRecipe, 'lifetime' | 'dispose'>,
): BuildRecipe {
  if (!isLifetime(lifetime)) {
    throw badDefinition('The lifetime', "'singleton', 'scoped' or 'transient'", lifetime);
  }
  if (dispose !== undefined && dispose !== false && typeof dispose !== 'function') {
    throw badDefinition('The dispose option', 'a function or false', dispose);
  }
  if (lifetime === 'transient' && async === true) throw asyncTransient([]);
  if (lifetime === 'transient' && dispose) throw disposedTransient();
  return { kind, needs, lifetime, async, build, Class, dispose: dispose as BuildRecipe['dispose'] };
}

function isLifetime(value: unknown): value is Lifetime {
  return value === 'singleton' || value === 'scoped' || value === 'transient';
}
