import type { Marginal } from "../mcmc/diagnostics.js";
import type { Weights } from "./weights.js";

/** What one parameter's weighted draws say. There is no R̂, since there are no chains. */
export function weightedMarginal(values: Float64Array, { weights, ess }: Weights): Marginal {
  const mean = meanOf(values, weights);
  const quantiles = new Quantiles(values, weights);
  return {
    mean,
    sd: Math.sqrt(squaresAbout(mean, values, weights) / (1 - 1 / ess)),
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

/** Weighted quantiles by Hoare's selection, which is several times quicker than a sort. Each leaves less for the next to swap. */
class Quantiles {
  private readonly values: Float64Array;
  private readonly weights: Float64Array;

  constructor(values: Float64Array, weights: Float64Array) {
    this.values = values.slice();
    this.weights = weights.slice();
  }

  /** The least value that has a weight of p at or below it. */
  at(p: number): number {
    const { values, weights } = this;
    let first = 0;
    let last = values.length - 1;
    for (let wanted = p; first < last; ) {
      const split = this.partition(first, last);
      let below = 0;
      for (let i = first; i <= split; i++) below += weights[i];
      if (below >= wanted) last = split;
      else {
        first = split + 1;
        wanted -= below;
      }
    }
    return values[first];
  }

  /** Returns the last place of the lower part. Neither part is empty. */
  private partition(first: number, last: number): number {
    const { values, weights } = this;
    const pivot = values[(first + last) >> 1];
    for (let i = first, j = last; ; i++, j--) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i >= j) return j;
      swap(values, i, j);
      swap(weights, i, j);
    }
  }
}

function swap(values: Float64Array, i: number, j: number): void {
  const value = values[i];
  values[i] = values[j];
  values[j] = value;
}
