import { rowsOf } from "../../arrays.js";
import { type Measurement, outlierDensity } from "../../positions/measurement.js";
import type { Network } from "../../positions/network.js";
import type { Filter } from "../filter.js";
import { normalCdf } from "../special.js";
import { type SwitchedTable, SwitchedTransform } from "./switched-table.js";

/**
 * A component is a weight, and a Gaussian in (ε, δ): the last position's error, and the run's extra step. These are
 * the places of its weight, its two means, and the three entries of its covariance.
 */
const [WEIGHT, ERROR, EXTRA, ERROR_VAR, COVARIANCE, EXTRA_VAR, SIZE] = [0, 1, 2, 3, 4, 5, 6];

/** Numbers that a filter of this network carries. */
export function carriedSize({ states }: Network): number {
  return 2 * states.length * SIZE;
}

/**
 * The filter of positions within one network. State s has two components: 2s *stayed* in it for the whole of the last
 * frame, and 2s + 1 *arrived* in it, by a switch or across an outlier.
 */
export class NetworkFilter implements Filter {
  readonly states: number[];
  private readonly m: number;
  private readonly transform?: SwitchedTransform;
  private readonly tables = new Map<number, SwitchedTable>();
  /** [m] The chance of a frame with no switch and no outlier. */
  private readonly stayChances: number[];
  /** The stretch's own σ, and what goes with it. */
  private sigma = 0;
  private threshold = 0;
  private table?: SwitchedTable;
  /** [2m] Each component's weight before the last step, and after it if it stayed. */
  private readonly before: Float64Array;
  private readonly stayed: Float64Array;
  /** [m × m] The last increment's density by a switch or an outlier, and then by an outlier to any state. */
  private readonly densities: Float64Array;
  private outlier = Number.NaN;
  /** [m × 3] H and its derivatives; and the arrivals' weight, times 1, E[ε] and E[ε²]. */
  private readonly switched: Float64Array;
  private readonly arrivals: Float64Array;

  /** @param noise σ, and q, the probability of an outlier */
  constructor(
    private readonly network: Network,
    private readonly noise: { readonly sigma: number; readonly outliers: number },
    private readonly measurement: Measurement,
    readonly carried: Float64Array,
  ) {
    const m = network.states.length;
    this.m = m;
    this.states = network.states.flatMap((s) => [s, s]);
    this.stayChances = network.states.map((_, s) => (1 - noise.outliers) * Math.exp(network.generator[s * (m + 1)]));
    [this.before, this.stayed] = rowsOf(2, 2 * m);
    this.densities = new Float64Array(m * m);
    this.switched = new Float64Array(3 * m);
    this.arrivals = new Float64Array(3 * m);
    const sigmas = [...new Set(measurement.factors)].map((factor) => factor * noise.sigma);
    if (m > 1) this.transform = new SwitchedTransform(network, Math.min(...sigmas), Math.max(...sigmas));
  }

  restart(stretch: number): void {
    const { transform, tables } = this;
    const sigma = this.noise.sigma * this.measurement.factors[stretch];
    this.sigma = sigma;
    if (transform) {
      this.table = tables.get(sigma) ?? transform.tableFor(sigma);
      tables.set(sigma, this.table);
      this.threshold = transform.shape.threshold(sigma);
    }
    this.carried.fill(0);
    for (let s = 0; s < this.m; s++) this.beginRun(s, this.network.start[s], 0, sigma * sigma);
  }

  advance(dy: number): number {
    const { m, arrivals } = this;
    for (let i = 0; i < arrivals.length; i++) arrivals[i] = 0;
    const q = this.noise.outliers;
    this.outlier = q > 0 ? q * outlierDensity(dy, this.measurement.outlierWidth) : 0;
    let total = 0;
    for (let s = 0; s < m; s++) total += this.leave(s, dy);
    // Where neither a switch nor an outlier can explain the increment, its density may be too small for a float.
    const logScale = total > 0 ? 0 : this.highestExponent(dy);
    for (let j = 0; j < 2 * m; j++) total += this.stay(j, dy, logScale);
    if (!(total > 0)) return total === 0 ? -Infinity : Number.NaN;

    for (let s = 0; s < m; s++) {
      this.mergeStayed(s, total);
      const weight = arrivals[3 * s];
      const mean = weight > 0 ? arrivals[3 * s + 1] / weight : 0;
      // The noise that one position can be given is at least half of its own. Rounding must not take it lower.
      const variance = Math.max(weight > 0 ? arrivals[3 * s + 2] / weight - mean * mean : 0, this.sigma ** 2 / 2);
      this.beginRun(s, weight / total, mean, variance);
    }
    return Math.log(total) + logScale;
  }

  below(dy: number): number {
    const { carried, noise } = this;
    let chance = noise.outliers * (0.5 + Math.atan(dy / this.measurement.outlierWidth) / Math.PI);
    for (let j = 0; j < 2 * this.m; j++) {
      const z = this.residual(j, dy) / Math.sqrt(this.sigma ** 2 + this.motionVariance(j));
      chance += carried[j * SIZE + WEIGHT] * this.stayChances[j >> 1] * normalCdf(z);
    }
    for (let s = 0; this.table && s < this.m; s++) {
      chance += (1 - noise.outliers) * this.weightOf(s) * this.table.below(s, dy + this.meanError(s));
    }
    return chance;
  }

  probabilities(out: Float64Array): void {
    for (let j = 0; j < 2 * this.m; j++) out[j] = this.carried[j * SIZE + WEIGHT];
  }

  weights(out: Float64Array): void {
    const { m, before, stayed, densities } = this;
    const c = 2 * m;
    out.fill(0);
    for (let u = 0; u < m; u++) {
      const [kept, arrived] = [2 * u * (c + 1), (2 * u + 1) * (c + 1)];
      for (let j = 2 * u; j < 2 * u + 2; j++) out[kept + j] = stayed[j];
      for (let j = 0; j < c; j++) {
        out[arrived + j] = before[j] * densities[(j >> 1) * m + u];
        out[arrived + c] += before[j] * this.byOutlier(j >> 1, u);
      }
    }
    for (let row = 0; row < c * (c + 1); row += c + 1) {
      let total = 0;
      for (let i = 0; i < c; i++) total += out[row + i];
      for (let i = 0; i <= c; i++) out[row + i] = total > 0 ? out[row + i] / total : 0;
    }
  }

  /** Adds to `arrivals` what state s gives by switches and by an outlier, and returns its weight. */
  private leave(s: number, dy: number): number {
    const { m, switched, arrivals, densities, threshold } = this;
    const noOutlier = 1 - this.noise.outliers;
    const variance = this.sigma * this.sigma;
    const weight = this.weightOf(s);
    if (weight > 0) this.table?.lookUp(s, dy + this.meanError(s), switched);

    let total = 0;
    for (let u = 0; u < m; u++) {
      const bySwitch = switched[3 * u] > threshold ? noOutlier : 0;
      const density = bySwitch * switched[3 * u] + this.byOutlier(s, u);
      // Tweedie's formula gives the moments of the new ε from the derivatives of H.
      arrivals[3 * u] += weight * density;
      arrivals[3 * u + 1] -= weight * variance * bySwitch * switched[3 * u + 1];
      arrivals[3 * u + 2] += weight * variance * (density + variance * bySwitch * switched[3 * u + 2]);
      densities[s * m + u] = density;
      total += weight * density;
    }
    return total;
  }

  private byOutlier(s: number, u: number): number {
    return this.transform && this.outlier > 0 ? this.outlier * this.transform.transition[s * this.m + u] : this.outlier;
  }

  /** Of the Gaussians that the components give an increment without a switch. */
  private highestExponent(dy: number): number {
    let highest = -Infinity;
    for (let j = 0; j < 2 * this.m; j++) {
      const exponent = (-0.5 * this.residual(j, dy) ** 2) / (this.sigma ** 2 + this.motionVariance(j));
      if (this.carried[j * SIZE + WEIGHT] > 0) highest = Math.max(highest, exponent);
    }
    return highest;
  }

  /** Conditions component j on y = vΔt + δ − ε + ε′ + diffusion, and returns its new weight over exp(`logScale`). */
  private stay(j: number, dy: number, logScale: number): number {
    const { carried } = this;
    const at = j * SIZE;
    const noise = this.sigma * this.sigma;
    const motion = this.motionVariance(j);
    const precision = 1 / (noise + motion);
    const residual = this.residual(j, dy);
    const pull = residual * precision;
    const covariance = carried[at + COVARIANCE];
    const extraWithStep = carried[at + EXTRA_VAR] - covariance;
    const withoutExtra = noise + this.network.diffusionVariances[j >> 1] + carried[at + ERROR_VAR];
    const chance = carried[at + WEIGHT] * this.stayChances[j >> 1];
    const peak = Math.sqrt(precision * (0.5 / Math.PI));
    const weight = chance > 0 ? chance * (peak * Math.exp(-0.5 * residual * pull - logScale)) : 0;
    this.before[j] = carried[at + WEIGHT];
    this.stayed[j] = weight;
    carried[at + ERROR] = noise * pull;
    carried[at + EXTRA] += extraWithStep * pull;
    // These are the usual updates, rearranged so that nothing cancels when σ is far below the spread.
    carried[at + ERROR_VAR] = noise * motion * precision;
    carried[at + COVARIANCE] = -noise * extraWithStep * precision;
    carried[at + EXTRA_VAR] = (carried[at + EXTRA_VAR] * withoutExtra - covariance * covariance) * precision;
    return weight;
  }

  /** Sets s *stayed* to the one Gaussian with the moments of the state's two, once both have stayed. */
  private mergeStayed(s: number, total: number): void {
    const { carried, stayed } = this;
    const a = 2 * s * SIZE;
    const b = a + SIZE;
    const weight = stayed[2 * s] + stayed[2 * s + 1];
    const share = weight > 0 ? stayed[2 * s + 1] / weight : 0;
    const both = share * (1 - share);
    const errorGap = carried[b + ERROR] - carried[a + ERROR];
    const extraGap = carried[b + EXTRA] - carried[a + EXTRA];
    for (let i = ERROR; i < SIZE; i++) carried[a + i] = (1 - share) * carried[a + i] + share * carried[b + i];
    carried[a + WEIGHT] = weight / total;
    carried[a + ERROR_VAR] += both * errorGap * errorGap;
    carried[a + COVARIANCE] += both * errorGap * extraGap;
    carried[a + EXTRA_VAR] += both * extraGap * extraGap;
  }

  /** Sets s *arrived*, whose δ is drawn anew. */
  private beginRun(s: number, weight: number, error: number, errorVariance: number): void {
    const { carried } = this;
    const at = (2 * s + 1) * SIZE;
    carried[at + WEIGHT] = weight;
    carried[at + ERROR] = error;
    carried[at + ERROR_VAR] = errorVariance;
    carried[at + EXTRA] = carried[at + COVARIANCE] = 0;
    carried[at + EXTRA_VAR] = this.network.runVariances[s];
  }

  private residual(j: number, dy: number): number {
    const { carried } = this;
    return dy - this.network.steps[j >> 1] + carried[j * SIZE + ERROR] - carried[j * SIZE + EXTRA];
  }

  /** The variance of the next increment without a switch, less that of the next position's error. */
  private motionVariance(j: number): number {
    const { carried } = this;
    const at = j * SIZE;
    const known = carried[at + ERROR_VAR] - 2 * carried[at + COVARIANCE] + carried[at + EXTRA_VAR];
    return known + this.network.diffusionVariances[j >> 1];
  }

  private weightOf(s: number): number {
    return this.carried[2 * s * SIZE + WEIGHT] + this.carried[(2 * s + 1) * SIZE + WEIGHT];
  }

  private meanError(s: number): number {
    const { carried } = this;
    const a = 2 * s * SIZE;
    // The weights are divided first: one of 1e-300 times an error in metres would be 0.
    const share = carried[a + SIZE + WEIGHT] / this.weightOf(s) || 0;
    return (1 - share) * carried[a + ERROR] + share * carried[a + SIZE + ERROR];
  }
}
