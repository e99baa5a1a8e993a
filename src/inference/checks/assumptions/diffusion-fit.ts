import { meanSquare } from "./persistence.js";

/** The correlation of successive increments is −½ for noise alone, 0 for diffusion, and up to this under blur. */
export const BLURRED = 0.25;
const CORRELATIONS = [-0.5, -0.499, -0.495, -0.48, -0.45, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, BLURRED];

/** One stretch as noise and diffusion alone. Its increments are then Gaussian, and only neighbours are correlated. */
export interface DiffusionFit {
  readonly logLikelihood: number;
  /** What is new in each increment, given those before it, scaled to a variance of 1. */
  readonly innovations: Float64Array;
}

export function fitDiffusion(increments: Float64Array): DiffusionFit {
  return CORRELATIONS.map((correlation) => withCorrelation(increments, correlation)).reduce((best, fit) =>
    fit.logLikelihood > best.logLikelihood ? fit : best,
  );
}

function withCorrelation(increments: Float64Array, correlation: number): DiffusionFit {
  const innovations = new Float64Array(increments.length);
  let [surprise, variance, logDeterminant] = [0, Infinity, 0];
  for (let i = 0; i < increments.length; i++) {
    surprise = increments[i] - (correlation / variance) * surprise;
    variance = 1 - correlation ** 2 / variance;
    innovations[i] = surprise / Math.sqrt(variance);
    logDeterminant += Math.log(variance);
  }
  const scale = meanSquare(innovations);
  for (let i = 0; scale > 0 && i < innovations.length; i++) innovations[i] /= Math.sqrt(scale);
  return {
    logLikelihood: -(logDeterminant + increments.length * (1 + Math.log(2 * Math.PI * scale))) / 2,
    innovations,
  };
}
