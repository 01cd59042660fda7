/** The settings of a property test. They are seeded, so that every run tries the same cases. */
export function seeded(numRuns) {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
  };
}
