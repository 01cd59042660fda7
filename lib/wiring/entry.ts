import { isBeneath } from './beneath.js';
import type { Binding } from './binding.js';

const NONE: readonly never[] = [];

/** What a container was told about one key. */
export class Entry {
  /**
   * Set once the key is registered. `include` compares this to find a registration that has already
   * arrived.
   */
  registered: object | undefined = undefined;
  /** The registration, then a copy's fake, then the overrides. The last provides the key. */
  providers: readonly Binding[] = NONE;
  members: Map<string, Binding> | undefined = undefined;
  /** Middleware around a callable, or decorators around anything else. The first is outermost. */
  middleware: readonly Binding[] = NONE;
  /**
   * Whether this container has handed out the value itself, and not a forwarder to it. A later
   * change can't reach the consumers that hold the value.
   */
  delivered = false;
}

/** The entry that a copy sees, from its originals' entries and its own, oldest first. */
export function mergeEntries(entries: readonly Readonly<Entry>[]): Entry {
  const merged = new Entry();
  for (const { registered, providers, members, middleware } of entries) {
    merged.registered ??= registered;
    // A fake that fully replaces the key hides all earlier fakes permanently. Dropping those keeps
    // the list short in a long chain of copies.
    const earlier = providers.some(isWholeFakeOfCopy)
      ? merged.providers.filter(
          ({ origin, recipe }) => origin === 'registered' || recipe.kind === 'fromScope',
        )
      : merged.providers;
    merged.providers = earlier.concat(providers);
    for (const [name, member] of members ?? []) (merged.members ??= new Map()).set(name, member);
    if (middleware.length > 0) merged.middleware = merged.middleware.concat(middleware);
  }
  return merged;
}

/** A fake from `with` that does not build on what provided the key before it. */
export function isWholeFakeOfCopy({ origin, fakes, recipe }: Binding): boolean {
  return origin === 'overridden' && fakes.length === 0 && !recipe.needs.some(isBeneath);
}
