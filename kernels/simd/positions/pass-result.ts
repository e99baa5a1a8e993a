import { LANES } from "../module.js";

/** What four networks, side by side, make of each stretch. All arrays are [stretches × lanes]. */
export class PassResult {
  /** With the network's share. */
  readonly logLikelihoods: Float64Array;
  /** The variance of the error in those, and the most by which dropped paths can have lowered them. */
  readonly variances: Float64Array;
  readonly doubts: Float64Array;

  constructor(readonly stretches: number) {
    this.logLikelihoods = new Float64Array(stretches * LANES);
    this.variances = new Float64Array(stretches * LANES);
    this.doubts = new Float64Array(stretches * LANES);
  }
}

/** The same for a whole dataset, and all the networks of a motion. */
export interface Total {
  readonly value: number;
  readonly variance: number;
  readonly doubt: number;
}

/** Sums each stretch's likelihood over networks. An error in one counts as far as the stretch may be in it. */
export function totalOf(results: readonly PassResult[], lane: number, stretches: number): Total {
  let [value, variance, doubt] = [0, 0, 0];
  for (let at = lane; at < stretches * LANES; at += LANES) {
    let highest = -Infinity;
    for (const { logLikelihoods } of results) highest = Math.max(highest, logLikelihoods[at]);
    let sum = 0;
    for (const { logLikelihoods, variances, doubts } of results) {
      const below = logLikelihoods[at] - highest;
      const share = below === 0 ? 1 : Math.exp(below);
      sum += share;
      variance += share * variances[at];
      if (doubts[at] !== 0) doubt += Math.exp(below + doubts[at]) - share;
    }
    value += sum === 1 ? highest : highest + Math.log(sum);
  }
  return { value, variance, doubt };
}
