import {
  formOf,
  isMethodOfKey,
  isObjectKey,
  isToken,
  nameOfKey,
  type ObjectKey,
} from '../definitions/keys.js';
import { declarationOf, type Reference } from '../definitions/recipe.js';
import type { Key } from '../definitions/types.js';
import type { Container } from '../container/api.js';
import { internalsOf } from '../container/container.js';
import { missingBinding } from '../errors/wiring.js';
import { keyIn } from '../wiring/changes.js';
import { bindingOf } from '../wiring/providers.js';
import type { Registry } from '../wiring/registry.js';
import { forbiddenAs } from './fakes.js';
import { stub } from './object-fakes.js';

/**
 * Makes a copy in which each callable, `objectToken` and class that `key` needs directly throws
 * `FORBIDDEN_CALL` when called, until you supply it using `with`. A test then names exactly the
 * collaborators that it expects to be used.
 *
 * @example
 * isolate(app, Deliver).with(Handler, () => 'ok').call(Deliver, pkg, { withNotification: false });
 */
export function isolate<Names, AllNamesKnown = boolean>(
  container: Container<Names, unknown, never, AllNamesKnown>,
  key: Key,
): Container<Names, unknown, never, AllNamesKnown>;
export function isolate(container: unknown, key: unknown): unknown {
  const { registry, copyWith } = internalsOf(container, 'isolate()');
  const needed = directCollaborators(registry, keyIn(registry, key));
  return copyWith(
    [...needed].map(([each, name]) => [
      each,
      formOf(each) === 'callable' ? forbiddenAs(name) : stub(),
    ]),
  );
}

/**
 * The keys that `key` needs, each with the name to report it by. This looks through aliases,
 * middleware, decorators and members, which are parts of the key itself.
 */
function directCollaborators(registry: Registry, key: ObjectKey): Map<ObjectKey, string> {
  if (!bindingOf(registry, key)) throw missingBinding([nameOfKey(key)]);
  const itself = new Set<Reference>([key]);
  const wrappers = new Set<Reference>();
  const needed = new Map<ObjectKey, string>();
  for (const part of itself) {
    const { recipe, key: provided, name = '', form } = bindingOf(registry, part) ?? {};
    const isWrapped = recipe?.kind === 'middleware' || recipe?.kind === 'decorator';
    for (const [index, need] of recipe?.needs.entries() ?? []) {
      const id = registry.identify(need.key);
      if (isWrapped && index > 0) wrappers.add(id);
      // Middleware that is a token of its own is a collaborator, which a test can supply.
      const isOwnWrapper = wrappers.has(part) && (form !== formOf(key) || !isToken(id));
      const isOwnAlias = recipe?.kind === 'alias' && (provided !== undefined || isOwnWrapper);
      if (isOwnAlias || !isObjectKey(id) || isMethodOfStubbed(id)) itself.add(id);
      else if (formOf(id) !== 'value' && (!need.optional || bindingOf(registry, id))) {
        needed.set(id, isUnnamed(id) ? need.label || name : nameOfKey(id));
      }
    }
  }
  for (const part of itself) needed.delete(part as ObjectKey);
  return needed;
}

/** For `method(Users, 'find')`, stub `Users` itself, so that the test can supply `Users`. */
function isMethodOfStubbed(key: ObjectKey): boolean {
  return isMethodOfKey(key) && formOf(declarationOf(key)?.needs[0]?.key as ObjectKey) !== 'value';
}

/** An `injected` lambda has no name, so it goes by the field or the member that holds it. */
function isUnnamed(key: ObjectKey): boolean {
  return !isToken(key) && nameOfKey(key) === 'injected';
}
