// Widths along the axes miss a ridge, such as that between noise and diffusion, and rounds of draws find it only
// slowly. So a peak's first proposal is Laplace's: it has the posterior's whole curvature in R^k.

import { rowsOf } from "../../../kernels/arrays.js";
import { cholesky, inverse } from "../cholesky.js";
import type { Fitter } from "../fitter.js";
import type { PriorMap } from "./prior-map.js";
import { Student } from "./student.js";

/** Differences span this many standard deviations along an axis, which is far above single precision's rounding. */
const REACH = 1.5;
/** In R^k the prior's own curvature is 1. A direction with under this has had its curvature measured wrongly. */
const LEAST_CURVATURE = 0.5;
/** The least share of the correlations that is worth keeping, and the factor by which they are shrunk towards it. */
const [LEAST_KEPT, SHRINKING] = [0.5, 0.97];

/**
 * It asks about k (k + 1) + 1 vectors θ, in one batch. Where the posterior is no hump, the axes are left uncorrelated.
 *
 * @param scales [k] the standard deviation along each axis through `centre`
 */
export function* byCurvature(map: PriorMap, centre: Float64Array, scales: Float64Array): Fitter<Student> {
  const k = map.size;
  const steps = scales.map((scale) => REACH * scale);
  const pairs = [...centre.keys()].flatMap((i) => Array.from({ length: i + 1 }, (_, j) => [i, j]));
  const thetas = rowsOf(2 * pairs.length + 1, k);
  const z = centre.slice();
  const logPriors = [map.fromNormal(centre, 0, thetas[0])];
  for (const [i, j] of pairs) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      z.set(centre);
      z[i] = centre[i] + sign * steps[i];
      z[j] = centre[j] + sign * steps[j];
      logPriors.push(map.fromNormal(z, 0, thetas[logPriors.length]));
    }
  }
  if (!logPriors.every(Number.isFinite)) return Student.alongAxes(centre, scales);
  const logLikelihoods = yield thetas;
  const at = (point: number): number => logPriors[point] + logLikelihoods[point];
  const bend = (i: number, j: number): number => 2 * at(0) - at(i * (i + 1) + 2 * j + 1) - at(i * (i + 1) + 2 * j + 2);
  const curvature = new Float64Array(k * k);
  for (const [i, j] of pairs) {
    const own = i === j ? bend(i, i) : (bend(i, j) - bend(i, i) - bend(j, j)) / 2;
    curvature[i * k + j] = curvature[j * k + i] = own / (steps[i] * steps[j]);
  }
  for (let kept = 1; kept > LEAST_KEPT; kept *= SHRINKING) {
    const shrunk = (less: number): Float64Array =>
      curvature.map((entry, place) => (place % (k + 1) ? kept * entry : entry - less));
    const covariance = cholesky(shrunk(LEAST_CURVATURE), k) && inverse(shrunk(0), k);
    const student = covariance && Student.withCovariance(centre, covariance);
    if (student) return student;
  }
  return Student.alongAxes(centre, scales);
}
