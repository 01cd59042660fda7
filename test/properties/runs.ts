/** The settings of a property test. They are seeded, so that every run tries the same cases. */
export function seeded(numRuns, seed = 1) {
  return {
    seed: Number(process.env.PROPERTY_SEED ?? seed),
    numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
    // The mutation run needs only the verdict, and not the smallest failing case.
    endOnFailure: 'PROPERTY_NO_SHRINKING' in process.env,
  };
}
