import type { Random } from "../../model/random.js";
import { cholesky } from "../cholesky.js";

/** Degrees of freedom, which must be odd. With any, the tails are heavier than a posterior's under a normal prior. */
const FREEDOM = 7;

/** A multivariate t distribution. Points lie in long arrays, [points × k], and `at` is where one starts. */
export class Student {
  /** The log of the density at the centre. */
  readonly logPeak: number;
  private readonly scratch: Float64Array;
  /** [k] Of the factor's diagonal. */
  private readonly reciprocals: Float64Array;

  /**
   * @param factor [k × k] the lower Cholesky factor of the scale matrix
   * @param inflation the scale matrix over the covariance of the points that it was matched to
   */
  private constructor(
    readonly centre: Float64Array,
    private readonly factor: Float64Array,
    private readonly inflation: number,
    private readonly freedom = FREEDOM,
  ) {
    const k = centre.length;
    this.scratch = new Float64Array(k);
    this.reciprocals = centre.map((_, i) => 1 / factor[i * k + i]);
    this.logPeak = logGammaOfHalf(freedom + k) - logGammaOfHalf(freedom) - 0.5 * k * Math.log(freedom * Math.PI);
    for (const reciprocal of this.reciprocals) this.logPeak += Math.log(reciprocal);
  }

  static alongAxes(centre: Float64Array, scales: Float64Array): Student {
    const factor = new Float64Array(centre.length ** 2);
    for (const [i, scale] of scales.entries()) factor[i * (centre.length + 1)] = scale;
    return new Student(centre, factor, 1);
  }

  /** Has that as its scale matrix, which it overwrites. None if it is singular. */
  static withCovariance(centre: Float64Array, covariance: Float64Array): Student | undefined {
    return cholesky(covariance, centre.length) ? new Student(centre, covariance, 1) : undefined;
  }

  /** Has the points' weighted mean, and `inflation` times their covariance as its scale. None if that is singular. */
  static matching(points: Float64Array, weights: Float64Array, inflation: number): Student | undefined {
    const k = points.length / weights.length;
    const [centre, offset, scale] = [new Float64Array(k), new Float64Array(k), new Float64Array(k * k)];
    for (let point = 0; point < weights.length; point++) {
      for (let i = 0; i < k; i++) centre[i] += weights[point] * points[point * k + i];
    }
    for (let point = 0; point < weights.length; point++) {
      if (weights[point] < 1e-12) continue;
      for (let i = 0; i < k; i++) {
        offset[i] = points[point * k + i] - centre[i];
        const weighted = inflation * weights[point] * offset[i];
        for (let j = 0; j <= i; j++) scale[i * k + j] += weighted * offset[j];
      }
    }
    return cholesky(scale, k) ? new Student(centre, scale, inflation) : undefined;
  }

  withFreedom(freedom: number): Student {
    return new Student(this.centre, this.factor, this.inflation, freedom);
  }

  draw(random: Random, out: Float64Array, at: number): void {
    const { centre, factor, freedom, scratch: normals } = this;
    const k = centre.length;
    // χ²: two degrees of freedom from each exponential, and one from a normal.
    let product = 1;
    for (let left = freedom; left > 1; left -= 2) product *= 1 - random.uniform();
    const normal = random.normal();
    const stretch = Math.sqrt(freedom / (normal * normal - 2 * Math.log(product)));
    for (let i = 0; i < k; i++) {
      normals[i] = stretch * random.normal();
      let x = centre[i];
      for (let j = 0; j <= i; j++) x += factor[i * k + j] * normals[j];
      out[at + i] = x;
    }
  }

  /**
   * The density at a point, over that at the centre.
   *
   * @param weight what the point had in `matching`. The density is then that of the t matched without it, by the
   *   formula of Sherman and Morrison, though still over this one's peak.
   */
  relativeDensity(points: Float64Array, at: number, weight = 0): number {
    const { freedom } = this;
    const k = this.centre.length;
    const distance = this.squaredDistance(points, at);
    if (weight === 0) return Math.sqrt(power(freedom / (freedom + distance), freedom + k));
    // The share of the determinant that is left, along the point's own direction, times 1 − weight.
    const left = Math.max(1 - weight * (1 + this.inflation * distance), 1e-9);
    return Math.sqrt((power(freedom / (freedom + distance / left), freedom + k) * power(1 - weight, k + 1)) / left);
  }

  /** Mahalanobis's, from the centre. */
  squaredDistance(points: Float64Array, at: number): number {
    const { centre, factor, reciprocals, scratch: whitened } = this;
    const k = centre.length;
    let sum = 0;
    for (let i = 0; i < k; i++) {
      let x = points[at + i] - centre[i];
      for (let j = 0; j < i; j++) x -= factor[i * k + j] * whitened[j];
      x *= reciprocals[i];
      whitened[i] = x;
      sum += x * x;
    }
    return sum;
  }
}

/** xⁿ for a whole number n, by squaring, which is several times quicker than `**`. */
function power(x: number, n: number): number {
  let product = 1;
  for (let bits = n, square = x; bits > 0; bits >>= 1, square *= square) if (bits & 1) product *= square;
  return product;
}

/** log Γ(n/2) for a whole number n. */
function logGammaOfHalf(n: number): number {
  let sum = n % 2 === 0 ? 0 : 0.5 * Math.log(Math.PI);
  for (let m = n - 2; m > 0; m -= 2) sum += Math.log(m / 2);
  return sum;
}
