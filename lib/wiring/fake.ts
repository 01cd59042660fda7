/**
 * One call of `override` or `substitute`. Every instance built from the fake refers to this record,
 * and is no longer used once the fake is restored, or the substitution has ended. A fake from
 * `with` has no record, because it lasts as long as its copy.
 */
export interface Fake {
  active: boolean;
  /** Whether the fake is a spy or an empty `partial`. Neither changes any result. */
  onlyWatches: boolean;
  /** The instances built from the fake that are not closed yet, in any container or scope. */
  open: Set<object> | undefined;
}

export const NO_FAKES: readonly Fake[] = [];

export function allActive(fakes: readonly Fake[]): boolean {
  return fakes.length === 0 || fakes.every((fake) => fake.active);
}

/** Gives back `fakes` itself when `more` adds nothing, which is nearly always. */
export function union(fakes: readonly Fake[], more: readonly Fake[]): readonly Fake[] {
  if (more.length === 0 || more === fakes) return fakes;
  if (fakes.length === 0) return more;
  const added = more.filter((fake) => !fakes.includes(fake));
  return added.length === 0 ? fakes : [...fakes, ...added];
}

export function withoutWatchers(fakes: readonly Fake[]): readonly Fake[] {
  return fakes.some((fake) => fake.onlyWatches) ? fakes.filter((fake) => !fake.onlyWatches) : fakes;
}
