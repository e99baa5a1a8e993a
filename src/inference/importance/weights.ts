import type { Random } from "../../model/random.js";

export interface Weights {
  /** They sum to 1, unless all are 0. */
  readonly weights: Float64Array;
  /** The log of their sum before that. */
  readonly logTotal: number;
  /** Kish's effective sample size, 1 / Σ w². */
  readonly ess: number;
}

/**
 * @param power tempers the weights, if under 1
 * @param logFactors multiply them, and are not tempered
 */
export function normalise(logWeights: Float64Array, power = 1, logFactors?: Float64Array): Weights {
  const weights = new Float64Array(logWeights.length);
  let largest = -Infinity;
  for (let i = 0; i < weights.length; i++) {
    weights[i] = power * logWeights[i] + (logFactors ? logFactors[i] : 0);
    if (weights[i] > largest) largest = weights[i];
  }
  if (largest === -Infinity) return { weights: weights.fill(0), logTotal: largest, ess: 0 };
  let total = 0;
  let squares = 0;
  for (let i = 0; i < weights.length; i++) {
    weights[i] = Math.exp(weights[i] - largest);
    total += weights[i];
    squares += weights[i] * weights[i];
  }
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return { weights, logTotal: largest + Math.log(total), ess: (total * total) / squares };
}

/** The weights to about the highest power that leaves them an effective size of `ess`, if any does. */
export function temper(logWeights: Float64Array, ess: number, logFactors?: Float64Array): Weights | undefined {
  let found: Weights | undefined;
  // Bisects log₂ of the power, since a poor first proposal can need a very small one.
  for (let exponent = -4, step = 2; step > 0.03; step /= 2) {
    const trial = normalise(logWeights, 2 ** exponent, logFactors);
    if (trial.ess >= ess) found = trial;
    exponent += trial.ess >= ess ? step : -step;
  }
  return found;
}

/** The indices of `count` draws of equal weight, by systematic resampling. They are shuffled, so any part is a fair sample. */
export function resample(weights: Float64Array, count: number, random: Random): Int32Array {
  const indices = new Int32Array(count);
  const last = weights.findLastIndex((weight) => weight > 0);
  const offset = random.uniform();
  for (let drawn = 0, i = 0, reached = weights[0]; drawn < count; drawn++) {
    while (reached <= (drawn + offset) / count && i < last) reached += weights[++i];
    const place = Math.floor(random.uniform() * (drawn + 1));
    indices[drawn] = indices[place];
    indices[place] = i;
  }
  return indices;
}
