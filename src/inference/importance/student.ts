import type { Random } from "../../model/random.js";
import { cholesky } from "../cholesky.js";

/** Degrees of freedom. The tails are heavier than those of any posterior under a normal prior. */
const FREEDOM = 7;

/** A multivariate t distribution. Points lie in long arrays, [points × k], and `at` is where one starts. */
export class Student {
  /** The log of the density at the centre. */
  readonly logPeak: number;
  private readonly scratch: Float64Array;

  /** @param factor [k × k] the lower Cholesky factor of the scale matrix */
  private constructor(
    readonly centre: Float64Array,
    private readonly factor: Float64Array,
  ) {
    const k = centre.length;
    this.scratch = new Float64Array(k);
    this.logPeak = logGammaOfHalf(FREEDOM + k) - logGammaOfHalf(FREEDOM) - 0.5 * k * Math.log(FREEDOM * Math.PI);
    for (let i = 0; i < k; i++) this.logPeak -= Math.log(factor[i * k + i]);
  }

  static alongAxes(centre: Float64Array, scales: Float64Array): Student {
    const factor = new Float64Array(centre.length ** 2);
    for (const [i, scale] of scales.entries()) factor[i * (centre.length + 1)] = scale;
    return new Student(centre, factor);
  }

  /** @param scale [k × k], of which the lower triangle is read and overwritten. There is none if it is singular. */
  static withScale(centre: Float64Array, scale: Float64Array): Student | undefined {
    return cholesky(scale, centre.length) ? new Student(centre, scale) : undefined;
  }

  draw(random: Random, out: Float64Array, at: number): void {
    const { centre, factor, scratch: normals } = this;
    const k = centre.length;
    // χ² on seven degrees of freedom: two from each exponential, and one from a normal.
    const product = (1 - random.uniform()) * (1 - random.uniform()) * (1 - random.uniform());
    const normal = random.normal();
    const stretch = Math.sqrt(FREEDOM / (normal * normal - 2 * Math.log(product)));
    for (let i = 0; i < k; i++) {
      normals[i] = stretch * random.normal();
      let x = centre[i];
      for (let j = 0; j <= i; j++) x += factor[i * k + j] * normals[j];
      out[at + i] = x;
    }
  }

  logDensity(points: Float64Array, at: number): number {
    const power = 0.5 * (FREEDOM + this.centre.length);
    return this.logPeak - power * Math.log(1 + this.squaredDistance(points, at) / FREEDOM);
  }

  /** Mahalanobis's, from the centre. */
  squaredDistance(points: Float64Array, at: number): number {
    const { centre, factor, scratch: whitened } = this;
    const k = centre.length;
    let sum = 0;
    for (let i = 0; i < k; i++) {
      let x = points[at + i] - centre[i];
      for (let j = 0; j < i; j++) x -= factor[i * k + j] * whitened[j];
      x /= factor[i * k + i];
      whitened[i] = x;
      sum += x * x;
    }
    return sum;
  }
}

/** log Γ(n/2) for a whole number n. */
function logGammaOfHalf(n: number): number {
  let sum = n % 2 === 0 ? 0 : 0.5 * Math.log(Math.PI);
  for (let m = n - 2; m > 0; m -= 2) sum += Math.log(m / 2);
  return sum;
}
