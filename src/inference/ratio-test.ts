// The bootstrap likelihood-ratio test. The simpler model lies on a bound of the richer, or leaves some of its
// parameters without a meaning, so χ² does not hold: the statistic's distribution is found by simulation.

/** Two of a condition's models, by name, and how many datasets to simulate from the simpler. */
export interface RatioTest {
  readonly simpler: string;
  readonly richer: string;
  /** Named as the spec and the store have it. */
  readonly replicates: number;
}

/** Statistics this close are tied. Many are 0 but for where the optimiser stopped, which must not rank them. */
const TIE = 2e-3;

/** From the two maxima. A richer model that holds the simpler only in a limit can fall just short of it. */
export function ratioStatistic(simpler: number, richer: number): number {
  return Math.max(0, 2 * (richer - simpler));
}

/** The data count as one more simulated dataset, so that the test keeps its level however few there are. NaN with none. */
export function bootstrapP(observed: number, simulated: readonly number[]): number {
  if (simulated.length === 0) return Number.NaN;
  return (1 + simulated.filter((statistic) => statistic >= observed - TIE).length) / (simulated.length + 1);
}
