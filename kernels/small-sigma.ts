// Under `switches: all`, G comes from an FFT whose length grows as 1 / σ. These are all the rules that keep that cost
// in hand: for the size of a table, for the choice of a grid, and for the optimiser.

import { FOLLOWS_POSITIONS, type LikelihoodKind, type Switches } from "./backend.js";

/** The most nodes in one FFT. A σ that needs more has no likelihood. */
export const MAX_FFT_NODES = 2 ** 19;
export const TOO_SMALL_SIGMA =
  "sigma is too small for switches: all. The limit is 1/200,000 of the spread of the increments that the model can make";

export function smallSigmaIsCostly({ likelihood, switches }: LikelihoodKind): boolean {
  return !FOLLOWS_POSITIONS[likelihood] && switches === "all";
}

/** The optimiser's starts keep σ above this share of the largest increment. Only the best few then go lower. */
export const FIRST_SIGMA_BOUND = 1 / 200;
export const CLIMBS_BELOW_BOUND = 2;

/** What an increment in a grid saves, in nodes. One FFT gives every node at once; a spline is not free. */
export function savingPerIncrement(switches: Switches): number {
  return switches === "all" ? 12 : 0.9;
}

/**
 * What a grid must save to be of use, in nodes. The increments that it leaves out need a second FFT, as long as the
 * first, so a grid that holds few is not worth its own.
 *
 * @param cellsLeftOut within the range of the increments
 */
export function leastSaving(switches: Switches, cellsLeftOut: number): number {
  return switches === "all" ? Math.max(cellsLeftOut, 0) : 0;
}

/** Whether a grid that was too coarse should be halved. A longer FFT saves nothing on a short track. */
export function isWorthRefining(switches: Switches, nodes: number, increments: number): boolean {
  return switches !== "all" || nodes < increments;
}
