import type { Marginal } from "../mcmc/diagnostics.js";
import type { Weights } from "./weights.js";

const BINS = 512;

/** What one parameter's weighted draws say. There is no R̂, since there are no chains. */
export function weightedMarginal(values: Float64Array, { weights, ess }: Weights): Marginal {
  const mean = meanOf(values, weights);
  const variance = squaresAbout(mean, values, weights);
  const quantiles = new Quantiles(values, weights, mean, Math.sqrt(variance));
  return {
    mean,
    sd: Math.sqrt(variance / (1 - 1 / ess)),
    low: quantiles.at(0.025),
    median: quantiles.at(0.5),
    high: quantiles.at(0.975),
    rhat: Number.NaN,
    essBulk: ess,
    essTail: Math.min(...[0.05, 0.95].map((p) => sizeAt(quantiles.at(p), p, values, weights))),
  };
}

function meanOf(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights[i] * values[i];
  return sum;
}

function squaresAbout(centre: number, values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += weights[i] * (values[i] - centre) * (values[i] - centre);
  return sum;
}

/** How many independent draws would estimate as well as these that a share p lies below `cut`. */
function sizeAt(cut: number, p: number, values: Float64Array, weights: Float64Array): number {
  let variance = 0;
  for (let i = 0; i < values.length; i++) {
    const term = weights[i] * (values[i] <= cut ? 1 - p : p);
    variance += term * term;
  }
  return (p * (1 - p)) / variance;
}

/** Weighted quantiles. The values go into bins of equal width, and only a bin that holds a quantile is sorted. */
class Quantiles {
  /** [bins] The weight in each. */
  private readonly masses = new Float64Array(BINS);
  /** Lists of the values in each bin: [bins] the first, and [values] the one after each. Both end with −1. */
  private readonly firsts = new Int32Array(BINS).fill(-1);
  private readonly nexts: Int32Array;

  /** The bins span four standard deviations on each side of the mean, and the end ones take the rest. */
  constructor(
    private readonly values: Float64Array,
    private readonly weights: Float64Array,
    mean: number,
    sd: number,
  ) {
    const { masses, firsts } = this;
    const scale = BINS / (8 * sd);
    this.nexts = new Int32Array(values.length);
    for (let i = 0; i < values.length; i++) {
      if (weights[i] === 0) continue;
      const bin = Math.min(Math.max(BINS / 2 + scale * (values[i] - mean), 0), BINS - 1) | 0;
      masses[bin] += weights[i];
      this.nexts[i] = firsts[bin];
      firsts[bin] = i;
    }
  }

  /** The least value that has a weight of p at or below it. */
  at(p: number): number {
    const { values, weights, masses } = this;
    let [bin, wanted] = [0, p];
    while (masses[bin] < wanted) wanted -= masses[bin++];
    const members: number[] = [];
    for (let i = this.firsts[bin]; i >= 0; i = this.nexts[i]) members.push(i);
    members.sort((i, j) => values[i] - values[j]);
    let place = 0;
    while (place < members.length - 1 && weights[members[place]] < wanted) wanted -= weights[members[place++]];
    return values[members[place]];
  }
}
