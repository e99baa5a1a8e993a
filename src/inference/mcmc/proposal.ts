import type { Random } from "../../model/random.js";
import { cholesky } from "../cholesky.js";

/** A stage in which fewer proposals than this share were accepted has hardly moved. */
const STUCK = 0.03;

/** A Gaussian random-walk proposal that learns its covariance from a chain's own stages. */
export class Proposal {
  /** [k × k] The target's covariance, as far as it is known. Only the lower triangle is used. */
  private covariance: Float64Array;
  /** [k × k] The lower Cholesky factor of the proposal's covariance. */
  private factor: Float64Array;
  private readonly normals: Float64Array;
  private readonly size: number;

  /**
   * @param widths [k] first guesses at the target's standard deviations
   * @param scale the paper's α
   * @param adaptive false keeps the first guess for good
   */
  constructor(
    widths: Float64Array,
    private readonly scale: number,
    private readonly adaptive = true,
  ) {
    this.size = widths.length;
    this.normals = new Float64Array(this.size);
    this.covariance = new Float64Array(this.size ** 2);
    this.factor = new Float64Array(this.size ** 2);
    this.use(this.covariance.map((_, i) => (i % (this.size + 1) === 0 ? widths[i / (this.size + 1)] ** 2 : 0)));
  }

  draw(from: Float64Array, random: Random, out: Float64Array): void {
    const { size, factor, normals } = this;
    for (let i = 0; i < size; i++) {
      normals[i] = random.normal();
      let x = from[i];
      for (let j = 0; j <= i; j++) x += factor[i * size + j] * normals[j];
      out[i] = x;
    }
  }

  /**
   * Moves the covariance towards a stage's. A short stage holds few independent draws, and taking its covariance
   * whole would flatten the proposal along directions that it happened not to explore. So the old one keeps a share.
   */
  adapt(stage: Stage): void {
    if (!this.adaptive) return;
    if (stage.moves <= Math.max(STUCK * stage.draws, 1)) {
      this.use(this.covariance.map((value) => value / 9));
      return;
    }
    const share = stage.moves / (stage.moves + 30 * this.size);
    const sample = stage.covariance();
    this.use(this.covariance.map((value, i) => (1 - share) * value + share * sample[i]));
  }

  /** The proposal's covariance is α · 2.38² / k times the target's. One that cannot be factored is ignored. */
  private use(covariance: Float64Array): void {
    const { size } = this;
    const factor = covariance.map((value) => (value * this.scale * 2.38 ** 2) / size);
    if (!cholesky(factor, size)) return;
    this.covariance = covariance;
    this.factor = factor;
  }
}

/** The running moments of a stretch of one chain. */
export class Stage {
  draws = 0;
  moves = 0;
  private readonly sums: Float64Array;
  private readonly products: Float64Array;

  /** @param origin a point near the draws, which is taken from each so that the sums do not cancel */
  constructor(private readonly origin: Float64Array) {
    this.sums = new Float64Array(origin.length);
    this.products = new Float64Array(origin.length ** 2);
  }

  /** Adds a point at which the chain stayed for `repeats` draws. */
  add(point: Float64Array, repeats: number): void {
    const { origin, sums, products } = this;
    this.draws += repeats;
    for (let i = 0; i < point.length; i++) {
      const weighted = repeats * (point[i] - origin[i]);
      sums[i] += weighted;
      for (let j = 0; j <= i; j++) products[i * point.length + j] += weighted * (point[j] - origin[j]);
    }
  }

  /** [k × k], lower triangle. */
  covariance(): Float64Array {
    const { sums, draws } = this;
    const k = sums.length;
    return this.products.map((product, at) => (product - (sums[Math.floor(at / k)] * sums[at % k]) / draws) / draws);
  }
}
