// Rank-normalised split R̂, and bulk and tail effective sample sizes: Vehtari, Gelman, Simpson, Carpenter and
// Bürkner (2021), Bayesian Analysis 16, 667.

import { fourierTransform, powerOfTwoAtLeast } from "../../kernels/fourier.js";
import { rankNormalise } from "./ranks.js";
import { mean, quantile, variance } from "./statistics.js";

/** What a parameter's draws say. A diagnostic is NaN where there are too few distinct draws to judge. */
export interface Marginal {
  readonly mean: number;
  readonly sd: number;
  /** The 2.5%, 50% and 97.5% quantiles. */
  readonly low: number;
  readonly median: number;
  readonly high: number;
  readonly rhat: number;
  readonly essBulk: number;
  readonly essTail: number;
}

/** @param chains one parameter's draws, a chain each, all of one length */
export function summarise(chains: readonly Float64Array[]): Marginal {
  const half = chains[0].length >> 1;
  const draws = new Float64Array(2 * half * chains.length);
  for (const [i, chain] of chains.entries()) {
    draws.set(chain.subarray(0, half), 2 * i * half);
    draws.set(chain.subarray(chain.length - half), (2 * i + 1) * half);
  }
  const split = (values: Float64Array): Float64Array[] =>
    Array.from({ length: 2 * chains.length }, (_, i) => values.subarray(i * half, (i + 1) * half));

  const { sorted, scores } = rankNormalise(draws);
  const median = quantile(sorted, 0.5);
  const scratch = new Float64Array(draws.length);
  for (let i = 0; i < draws.length; i++) scratch[i] = Math.abs(draws[i] - median);
  const folded = rankNormalise(scratch).scores;
  const essBelow = (p: number): number => {
    const cut = quantile(sorted, p);
    for (let i = 0; i < draws.length; i++) scratch[i] = draws[i] <= cut ? 1 : 0;
    return effectiveSize(split(scratch));
  };
  return {
    mean: mean(draws),
    sd: Math.sqrt(variance(draws)),
    low: quantile(sorted, 0.025),
    median,
    high: quantile(sorted, 0.975),
    rhat: Math.max(rhat(split(scores)), rhat(split(folded))),
    essBulk: effectiveSize(split(scores)),
    essTail: Math.min(essBelow(0.05), essBelow(0.95)),
  };
}

/** The mean variance within chains, and the estimate of the variance that also counts their disagreement. */
function variances(chains: readonly Float64Array[]): { within: number; pooled: number } {
  const n = chains[0].length;
  const within = mean(chains.map(variance));
  return { within, pooled: (within * (n - 1)) / n + variance(chains.map(mean)) };
}

function rhat(chains: readonly Float64Array[]): number {
  const { within, pooled } = variances(chains);
  return Math.sqrt(pooled / within);
}

/** Geyer's initial monotone sequence: autocorrelations are summed in pairs, while the pairs stay positive. */
function effectiveSize(chains: readonly Float64Array[]): number {
  const n = chains[0].length;
  const { within, pooled } = variances(chains);
  if (n < 6 || !(pooled > 0)) return Number.NaN;
  // A chain that mixes needs only the first few lags, and those need a shorter FFT.
  let covariances = autocovariances(chains, n >> 3);
  const correlation = (lag: number): number => {
    if (lag >= covariances.length) covariances = autocovariances(chains, n);
    return lag === 0 ? 1 : 1 - (within - covariances[lag]) / pooled;
  };

  let [time, ceiling, lag] = [-1, Infinity, 0];
  for (; lag < n - 5; lag += 2) {
    const pair = correlation(lag) + correlation(lag + 1);
    if (pair <= 0) break;
    ceiling = Math.min(ceiling, pair);
    time += 2 * ceiling;
  }
  const count = n * chains.length;
  return count / Math.max(time + Math.max(correlation(lag), 0), 1 / Math.log10(count));
}

/** The mean over an even number of chains, at the first `lags` lags or more. Two chains share each FFT. */
function autocovariances(chains: readonly Float64Array[], lags: number): Float64Array {
  const n = chains[0].length;
  const size = powerOfTwoAtLeast(n + lags);
  const packed = new Float64Array(2 * size);
  const spectrum = new Float64Array(2 * size);
  const power = new Float64Array(2 * size);
  for (let c = 0; c < chains.length; c += 2) {
    for (const part of [0, 1]) {
      const chain = chains[c + part];
      const centre = mean(chain);
      for (let i = 0; i < n; i++) packed[2 * i + part] = chain[i] - centre;
    }
    fourierTransform(packed, spectrum);
    for (let k = 0; k < 2 * size; k += 2) power[k] += spectrum[k] ** 2 + spectrum[k + 1] ** 2;
  }
  fourierTransform(power, spectrum);
  const covariances = new Float64Array(Math.min(n, size - n + 1));
  for (let lag = 0; lag < covariances.length; lag++) covariances[lag] = spectrum[2 * lag] / (size * n * chains.length);
  return covariances;
}
