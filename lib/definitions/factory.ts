import type { Tip } from '../callable/messages.js';
import { isAsyncFunction } from '../callable/promises.js';
import { asyncTransient, badDefinition, disposedTransient } from '../errors/definitions.js';
import { RECIPE } from './keys.js';
import { readList, readNeeds } from './needs.js';
import type { BuildRecipe, Recipe } from './recipe.js';
import { withRecord } from './records.js';
import { assertFunction, readSettings } from './settings.js';
import type {
  BuildOptions,
  Collaborators,
  Key,
  Lifetime,
  Listed,
  Needs,
  Provision,
  Resolved,
} from './types.js';

/** `IfList` if a list was passed. `List` is `never` for a record, and `any` for an untyped one. */
type ByForm<List, IfList, IfRecord> = string extends keyof List ? IfRecord : IfList;

/**
 * What each key of a list resolves to. The `infer` keeps the compiler from inferring `List` from
 * the parameters of `build`.
 */
type ResolvedEach<List> = List extends infer Keys extends readonly unknown[]
  ? { -readonly [I in keyof Keys]: Resolved<Keys[I]> }
  : never;

/**
 * Provides whatever `build` returns. `build` gets one argument for each key of a list, or one
 * record for a record of keys. If it returns a promise, await `start()` or `resolveAsync(key)`
 * once. After that, the key resolves synchronously like any other.
 *
 * @example
 * factory([DbUrl], connect, { dispose: (db) => db.close() });
 * factory({ url: DbUrl, log: Log }, ({ url, log }) => connect(url, { log }));
 */
export function factory<const N extends Needs, T, const List extends readonly Key[] = never>(
  needs: N | readonly [...List] | Tip<'Start with a list or a record of keys'>,
  build: (
    ...collaborators: ByForm<List, ResolvedEach<List>, [collaborators: Collaborators<N>]>
  ) => T | Promise<T>,
  options?: BuildOptions<T>,
): Provision<T, ByForm<List, Listed<List>, N[keyof N]>>;
export function factory(keys: unknown, build: unknown, options?: unknown): object {
  const isList = Array.isArray(keys);
  const needs = isList ? readList(keys) : readNeeds('factory()', keys);
  assertFunction('The second argument of factory()', build);
  const settings = readSettings('factory()', options, ['lifetime', 'dispose']);
  const recipe = buildRecipe(settings, {
    kind: 'factory',
    needs,
    async: isAsyncFunction(build) || 'maybe',
    build: isList ? build : withRecord(needs, build),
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
