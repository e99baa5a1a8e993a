// A state that the data hardly need leaves a long, thin tail, which holds little weight but much of a variance. A
// proposal that is matched to the whole posterior seldom draws there, and the effective sample size does not show it.

import { shapeOf } from "./adapt.js";
import type { Population, Shape } from "./population.js";
import { normalise, temper } from "./weights.js";

/** Few draws lie in a tail, so its proposal is matched to fewer than a mode's, and is made wider. */
const DRAWS_A_PARAMETER = 3;
const INFLATION = 1.5;

/** The coordinate whose standard deviation the weighted draws know least well. */
export interface Tail {
  /** [draws × k] The draws, as θ or in R^k. */
  readonly points: Float64Array;
  readonly index: number;
  readonly mean: number;
  /** The Monte Carlo error of the standard deviation, as a share of it. */
  readonly error: number;
}

export function longestTail(points: Float64Array, weights: Float64Array): Tail {
  const k = points.length / weights.length;
  return Array.from({ length: k }, (_, index) => tailOf(points, k, index, weights)).reduce(longer);
}

export function longer(a: Tail, b: Tail): Tail {
  return b.error > a.error ? b : a;
}

/** A proposal that is matched to each draw's share of the tail's variance, so that each round reaches further out. */
export function proposalFor(
  { points, index, mean }: Tail,
  { z, map }: Population,
  logWeights: Float64Array,
): Shape | undefined {
  const [k, wanted] = [map.size, DRAWS_A_PARAMETER * map.size];
  const logTerms = new Float64Array(logWeights.length);
  for (let i = 0; i < logTerms.length; i++) {
    logTerms[i] = logWeights[i] + 2 * Math.log(Math.abs(points[i * k + index] - mean));
  }
  const terms = normalise(logTerms);
  const weights = terms.ess < wanted ? temper(logTerms, wanted) : terms;
  return weights && shapeOf(z, weights, INFLATION);
}

function tailOf(points: Float64Array, k: number, index: number, weights: Float64Array): Tail {
  let mean = 0;
  let variance = 0;
  let squares = 0;
  for (let i = 0; i < weights.length; i++) mean += weights[i] * points[i * k + index];
  for (let i = 0; i < weights.length; i++) {
    const offset = points[i * k + index] - mean;
    variance += weights[i] * offset * offset;
  }
  for (let i = 0; i < weights.length; i++) {
    const offset = points[i * k + index] - mean;
    const term = weights[i] * (offset * offset - variance);
    squares += term * term;
  }
  return { points, index, mean, error: Math.sqrt(squares) / (2 * variance) || 0 };
}
