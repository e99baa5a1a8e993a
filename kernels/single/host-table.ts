import type { Switches } from "../backend.js";
import { powerOfTwoAtLeast } from "../fourier.js";
import { effectiveSigma, type Motion } from "../motion.js";
import type { StepDensity } from "../reference/densities/step-density.js";
import { stepDensity } from "../reference/likelihood.js";
import { StepTransform } from "../reference/step-transform.js";
import { MAX_FFT_NODES } from "../small-sigma.js";
import { logPeak, type Slots } from "./coefficients.js";
import type { Grid } from "./grid.js";
import { lossBits } from "./guard.js";

/** Smaller entries become 0, since arithmetic on subnormal floats is very slow. guard.ts allows for the loss. */
const SMALLEST = 2 ** -86;
/** This many widths beyond every step, a density is below an FFT's rounding. */
const TAIL = 5.8;
/** Within the loss that guard.ts allows for. */
const ACCURACY = 2 ** -(lossBits("all") + 2);

/**
 * Rows of G ([rows × n × n], against the noise's peak) for one parameter set, worked out in double precision.
 * It serves the choices of G that have no closed form in the kernels, whose forward pass is the same for all.
 */
export class HostTable {
  private readonly logG: Float64Array;
  private readonly logPeak: number;
  private density?: StepDensity;

  /** @param start π */
  constructor(
    private readonly motion: Motion,
    private readonly start: Float64Array,
    private readonly switches: Switches,
  ) {
    this.logG = new Float64Array(start.length ** 2);
    this.logPeak = logPeak(motion);
  }

  /** Writes the row at one increment with its largest entry scaled to 1, and returns the log of the factor used. */
  writeRow(dy: number, row: number, slots: Slots): number {
    const { logG, start } = this;
    this.density ??= stepDensity(this.motion, start, this.switches);
    this.density(dy, logG);
    let largest = -Infinity;
    for (let i = 0; i < logG.length; i++) if (start[(i / start.length) | 0] > 0) largest = Math.max(largest, logG[i]);
    this.store(row, largest, slots);
    return this.logPeak - largest;
  }

  /**
   * Writes a row for each node.
   *
   * @param sharpening a variance to take out of the noise
   */
  writeNodes(grid: Grid, sharpening: number, slots: Slots): void {
    if (this.switches === "all") {
      this.writeByFourier(grid, sharpening, slots);
      return;
    }
    const sigma = Math.sqrt(this.motion.sigma ** 2 - sharpening / 2);
    const density = stepDensity({ ...this.motion, sigma }, this.start, this.switches);
    for (let node = 0; node < grid.nodes; node++) {
      density((grid.firstNode + node) * grid.step, this.logG);
      this.store(node, this.logPeak, slots);
    }
  }

  private store(row: number, logUnit: number, { values, offset, stride }: Slots): void {
    const { logG } = this;
    for (let i = 0, at = offset + row * logG.length * stride; i < logG.length; i++, at += stride) {
      // Only a state that is never entered can pass the cap, and its row must stay finite to be multiplied by 0.
      const value = Math.exp(Math.min(logG[i] - logUnit, 1));
      values[at] = value < SMALLEST ? 0 : value;
    }
  }

  private writeByFourier(grid: Grid, sharpening: number, { values, offset, stride }: Slots): void {
    const entries = this.logG.length;
    const transform = new StepTransform(this.motion, this.start);
    const unit = 2 * effectiveSigma(this.motion);
    const step = grid.step / unit;
    const origin = (grid.firstNode * grid.step - transform.centre) / unit;
    // Nodes outside ±support are 0. No other may fall within it when moved by a period.
    const support = transform.reach + TAIL * transform.width;
    const farthest = Math.min(support, Math.max(-origin, origin + grid.nodes * step));
    const size = powerOfTwoAtLeast((support + farthest) / step);
    // A table of zeros fails the guard, and the set goes to a slower path.
    const table =
      size <= MAX_FFT_NODES ? transform.invert({ origin, step, size }, 0, sharpening / unit ** 2, ACCURACY) : undefined;
    // `invert` scales the total over all start states to 1.
    const scale = this.start.length * Math.sqrt(Math.PI);
    for (let node = 0, at = offset; node < grid.nodes; node++) {
      const inside = table !== undefined && Math.abs(origin + node * step) <= support;
      for (let i = 0, from = (node % size) * entries; i < entries; i++, at += stride) {
        const value = inside ? table[from + i] * scale : 0;
        values[at] = value < SMALLEST ? 0 : value;
      }
    }
  }
}
