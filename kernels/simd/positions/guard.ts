// Single precision and a spline can both fail quietly. So each value comes with an estimate of its own error, and one
// that cannot be vouched for is computed again: on a finer table, and then in double precision.

import { ALLOWANCES, tolerance } from "../../backend.js";
import type { Motion } from "../../motion.js";
import type { Network } from "../../positions/network.js";
import type { Total } from "./pass-result.js";

/** Variances are kept in σ², and products of two must fit a float. */
const MOST_SIGMAS = 1e8;
/** Beyond this λΔt, the matrix exponential's many squarings need more care than the kernel takes. */
const MOST_SWITCHES = 1e3;
/** The errors of increments are independent, or nearly. This many standard deviations of their sum must be tolerable. */
const DEVIATIONS = 4;

/** Whether the kernel's numbers stay within range. @param unit about the largest increment */
export function isInRange({ rates, dt }: Motion, networks: readonly Network[], sigma: number, unit: number): boolean {
  const most = MOST_SIGMAS * sigma;
  const fits = ({ steps, diffusionVariances }: Network): boolean =>
    steps.every((step, s) => Math.abs(step) < most && diffusionVariances[s] < most * most);
  return (
    unit < most && sigma < MOST_SIGMAS * unit && networks.every(fits) && rates.every((r) => r * dt < MOST_SWITCHES)
  );
}

/**
 * The variance that a spline adds to a log-likelihood, for each unit of the filter's roughness: the square of the mean
 * of (H″/H)², by nodes. A spline errs in H by 1/780 of its fourth difference, and in H″ by 1/20, which reaches the
 * next step through the variance of ε.
 */
export function interpolationVariance(nodesPerSigma: number): number {
  return (1 / 780 + (nodesPerSigma * nodesPerSigma) / 20) ** 2;
}

export function isGood({ value, variance, doubt }: Total, count: number): boolean {
  const error = DEVIATIONS * Math.sqrt(variance) + doubt;
  return Number.isFinite(value) && error <= ALLOWANCES.positions * tolerance(value, count);
}
