// Rank-normalised split R̂, and bulk and tail effective sample sizes: Vehtari, Gelman, Simpson, Carpenter and
// Bürkner (2021), Bayesian Analysis 16, 667.

import { joined } from "../../../kernels/arrays.js";
import { fourierTransform, powerOfTwoAtLeast } from "../../../kernels/fourier.js";
import { mean, variance } from "../../common/statistics.js";
import { Ranking } from "./ranks.js";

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
  const draws = joined(
    Float64Array,
    chains.flatMap((chain) => [chain.subarray(0, half), chain.subarray(chain.length - half)]),
  );
  const ranking = new Ranking(draws);
  // Splitting an odd chain leaves out its middle draw, which still belongs in the summary.
  const all = chains[0].length % 2 === 0 ? draws : joined(Float64Array, chains);
  const whole = all === draws ? ranking : new Ranking(all);
  const scratch = new Float64Array(draws.length);
  const halves = Array.from({ length: 2 * chains.length }, (_, i) => scratch.subarray(i * half, (i + 1) * half));
  ranking.writeScores(scratch);
  const [bulkRhat, essBulk] = [rhat(halves), effectiveSize(halves)];
  ranking.writeFoldedScores(scratch);
  const tailRhat = rhat(halves);
  const tailSizes = [0.05, 0.95].map((p) => {
    markAtMost(draws, whole.quantile(p), scratch);
    return effectiveSize(halves);
  });
  return {
    mean: mean(all),
    sd: Math.sqrt(variance(all)),
    low: whole.quantile(0.025),
    median: whole.quantile(0.5),
    high: whole.quantile(0.975),
    rhat: Math.max(bulkRhat, tailRhat),
    essBulk,
    essTail: Math.min(...tailSizes),
  };
}

function markAtMost(draws: Float64Array, cut: number, out: Float64Array): void {
  for (let i = 0; i < draws.length; i++) out[i] = draws[i] <= cut ? 1 : 0;
}

/** The mean variance within chains, and the estimate of the variance that also counts their disagreement. */
function variances(chains: readonly Float64Array[]): { within: number; pooled: number } {
  const n = chains[0].length;
  const within = mean(Float64Array.from(chains, variance));
  return { within, pooled: (within * (n - 1)) / n + variance(Float64Array.from(chains, mean)) };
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

/** Arrays for the FFTs, kept since every parameter of a study needs the same. */
let work = [new Float64Array(0)];

/** The mean over an even number of chains, at the first `lags` lags or more. Two chains share each FFT. */
function autocovariances(chains: readonly Float64Array[], lags: number): Float64Array {
  const n = chains[0].length;
  const size = powerOfTwoAtLeast(n + lags);
  if (work[0].length !== 2 * size) work = [0, 1, 2].map(() => new Float64Array(2 * size));
  const [packed, spectrum, power] = work.map((array) => array.fill(0));
  for (let c = 0; c < chains.length; c += 2) {
    pack(chains[c], mean(chains[c]), packed, 0);
    pack(chains[c + 1], mean(chains[c + 1]), packed, 1);
    fourierTransform(packed, spectrum);
    addPower(spectrum, power);
  }
  fourierTransform(power, spectrum);
  return realParts(spectrum, Math.min(n, size - n + 1), 1 / (size * n * chains.length));
}

function pack(chain: Float64Array, centre: number, complex: Float64Array, part: number): void {
  for (let i = 0; i < chain.length; i++) complex[2 * i + part] = chain[i] - centre;
}

function addPower(spectrum: Float64Array, power: Float64Array): void {
  for (let k = 0; k < spectrum.length; k += 2)
    power[k] += spectrum[k] * spectrum[k] + spectrum[k + 1] * spectrum[k + 1];
}

function realParts(complex: Float64Array, count: number, scale: number): Float64Array {
  const parts = new Float64Array(count);
  for (let i = 0; i < count; i++) parts[i] = scale * complex[2 * i];
  return parts;
}
