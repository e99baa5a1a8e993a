import { ascending } from "../../../kernels/arrays.js";
import { THRESHOLDS } from "../../findings/thresholds.js";

/** Above this k̂ the weights' tail is too heavy for any feasible number of draws. */
export const UNTRUSTED_K = THRESHOLDS.posterior.paretoK;

/**
 * The shape k̂ of a generalised Pareto distribution fitted to the largest weights, by the posterior mean of Zhang and
 * Stephens (2009), as in Vehtari, Simpson, Gelman, Yao and Gabry (2024), JMLR 25, 72. Weights have moments of order
 * below 1/k̂. It is infinite where too few weights are above 0 to tell.
 */
export function paretoK(weights: Float64Array): number {
  const n = Math.floor(Math.min(weights.length / 5, 3 * Math.sqrt(weights.length)));
  const sorted = ascending(weights);
  const threshold = sorted[weights.length - n - 1];
  const excesses = sorted.subarray(weights.length - n).map((weight) => weight - threshold);
  const quartile = excesses[Math.floor(n / 4 + 0.5) - 1];
  if (n < 5 || !(quartile > 0)) return Infinity;

  // With b = −shape / scale, the best shape for each b is known. So b alone is averaged, over quantiles of its prior.
  const nodes = 30 + Math.floor(Math.sqrt(n));
  const grid = Array.from({ length: nodes }, (_, j) => {
    const b = 1 / excesses[n - 1] + (1 - Math.sqrt(nodes / (j + 0.5))) / (3 * quartile);
    const shape = shapeAt(b, excesses);
    return { b, logLikelihood: n * (Math.log(-b / shape) - shape - 1) };
  }).filter(({ logLikelihood }) => Number.isFinite(logLikelihood));
  const top = Math.max(...grid.map(({ logLikelihood }) => logLikelihood));
  let [sum, total] = [0, 0];
  for (const { b, logLikelihood } of grid) {
    sum += b * Math.exp(logLikelihood - top);
    total += Math.exp(logLikelihood - top);
  }
  // A weak prior at ½, worth ten weights, steadies a short tail.
  return (n * shapeAt(sum / total, excesses) + 5) / (n + 10);
}

function shapeAt(b: number, excesses: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < excesses.length; i++) sum += Math.log1p(-b * excesses[i]);
  return sum / excesses.length;
}
