import { isObjectKey, isValueToken, nameOfKey, type ObjectKey } from '../binding/keys.js';
import type { Reference } from '../binding/recipe.js';
import type { Key } from '../binding/types.js';
import type { Container as PublicContainer } from '../container/api.js';
import { keyIn } from '../wiring/changes.js';
import { Container, isContainer } from '../container/container.js';
import type { Registry } from '../wiring/registry.js';
import { badArgument, containerOfAnotherCopy } from '../errors/definitions.js';
import { missingBinding } from '../errors/wiring.js';
import { bindingOf } from '../wiring/providers.js';
import { forbiddenAs } from './fakes.js';

/**
 * A copy in which each callable that `key` needs directly is forbidden, until `with` supplies it.
 * A test then names exactly the collaborators that it expects to be called.
 *
 * @example
 * isolate(app, Deliver).with(Handler, () => 'ok').call(Deliver, pkg, { withNotification: false });
 */
export function isolate<Names>(container: PublicContainer<Names>, key: Key): PublicContainer<Names>;
export function isolate(container: unknown, key: unknown): unknown {
  if (!(container instanceof Container)) {
    throw isContainer(container)
      ? containerOfAnotherCopy()
      : badArgument('The first argument of isolate()', 'a container', container);
  }
  return Container.copyWith(container, (registry) =>
    directCallables(registry, keyIn(registry, key)).map((needed) => [
      needed,
      forbiddenAs(nameOfKey(needed)),
    ]),
  );
}

/** Looks through aliases, middleware and members: they are parts of the key itself. */
function directCallables(registry: Registry, key: ObjectKey): ObjectKey[] {
  if (!bindingOf(registry, key)) throw missingBinding([nameOfKey(key)]);
  const itself = new Set<Reference>([key]);
  const needed = new Set<ObjectKey>();
  for (const part of itself) {
    const { recipe, key: provided } = bindingOf(registry, part) ?? {};
    for (const need of recipe?.needs ?? []) {
      const id = registry.identify(need.key);
      const isOwnAlias = recipe?.kind === 'alias' && provided !== undefined;
      if (isOwnAlias || !isObjectKey(id)) itself.add(id);
      else if (!isValueToken(id) && (!need.optional || bindingOf(registry, id))) needed.add(id);
    }
  }
  return [...needed].filter((id) => !itself.has(id));
}
