import { formOf, isObjectKey, nameOfKey, type ObjectKey } from '../binding/keys.js';
import type { Reference } from '../binding/recipe.js';
import type { Key } from '../binding/types.js';
import type { Container } from '../container/api.js';
import { internalsOf } from '../container/container.js';
import { missingBinding } from '../errors/wiring.js';
import { keyIn } from '../wiring/changes.js';
import { bindingOf } from '../wiring/providers.js';
import type { Registry } from '../wiring/registry.js';
import { forbiddenAs } from './fakes.js';
import { stub } from './object-fakes.js';

/**
 * A copy in which each callable, `objectToken` and class that `key` needs directly is forbidden,
 * until `with` supplies it. A test then names exactly the collaborators that it expects to be used.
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
  return copyWith(
    directCollaborators(registry, keyIn(registry, key)).map((needed) => [
      needed,
      formOf(needed) === 'callable' ? forbiddenAs(nameOfKey(needed)) : stub(),
    ]),
  );
}

/** Looks through aliases, middleware, decorators and members: they are parts of the key itself. */
function directCollaborators(registry: Registry, key: ObjectKey): ObjectKey[] {
  if (!bindingOf(registry, key)) throw missingBinding([nameOfKey(key)]);
  const itself = new Set<Reference>([key]);
  const decorators = new Set<Reference>(
    formOf(key) === 'callable' ? [] : registry.entryOf(key).middleware,
  );
  const needed = new Set<ObjectKey>();
  for (const part of itself) {
    const { recipe, key: provided } = bindingOf(registry, part) ?? {};
    const isOwnAlias = recipe?.kind === 'alias' && (provided !== undefined || decorators.has(part));
    for (const need of recipe?.needs ?? []) {
      const id = registry.identify(need.key);
      if (isOwnAlias || !isObjectKey(id)) itself.add(id);
      else if (formOf(id) !== 'value' && (!need.optional || bindingOf(registry, id))) {
        needed.add(id);
      }
    }
  }
  return [...needed].filter((id) => !itself.has(id));
}
