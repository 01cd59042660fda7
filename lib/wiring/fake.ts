/** One `override`. Whatever was built from it carries it, and is void once it is restored. */
export interface Fake {
  active: boolean;
  /** Whether it is a spy or an empty `partial`, which cannot have changed anybody's results. */
  onlyWatches: boolean;
  /** What was built from it and is still to be closed, in any container or scope. */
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
