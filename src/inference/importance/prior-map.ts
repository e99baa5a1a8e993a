import { normalQuantile, quickNormalCdf } from "../../common/normal.js";
import type { Space } from "../../model/space.js";
import { type Axis, axesOf } from "./axes.js";

/** Lattice points in the integral for the volume that rows and orders leave. */
const VOLUME_POINTS = 2048;

/**
 * Maps all of R^k onto a model's prior by the probit, so that the prior is standard normal and a posterior that leans
 * on a bound becomes a hump. Each z_i gives a *fraction* of the range that the parameters before it have left.
 */
export class PriorMap {
  readonly size: number;
  /** In the order of placing, which has the lesser of two ordered parameters first. */
  private readonly axes: Axis[];
  /** The axes that a row or an order ties to another. The rest add nothing to the Jacobian. */
  private readonly tied: Axis[];
  private readonly logConstant: number;
  private readonly flat: Float64Array;
  private readonly fractions: Float64Array;

  constructor(private readonly space: Space) {
    this.size = space.size;
    this.flat = new Float64Array(this.size);
    this.fractions = new Float64Array(this.size);
    this.axes = axesOf(space);
    const followers = this.axes.filter(({ lessers, siblings }) => lessers.length + siblings.length > 0);
    const leaders = followers.flatMap(({ lessers, siblings }) => [...lessers, ...siblings]);
    this.tied = this.axes.filter((axis) => followers.includes(axis) || leaders.includes(axis.index));
    this.logConstant = -0.5 * this.size * Math.log(2 * Math.PI) - Math.log(this.volume());
  }

  /** Writes θ for the z that starts at `at`, and returns the log of the prior's density in z. */
  fromNormal(z: Float64Array, at: number, theta: Float64Array): number {
    const { axes, fractions } = this;
    let squares = 0;
    for (let a = 0; a < axes.length; a++) {
      const { index, sharers } = axes[a];
      const value = z[at + index];
      fractions[index] = sharers === 1 ? quickNormalCdf(value) : 1 - quickNormalCdf(-value) ** (1 / sharers);
      squares += value * value;
    }
    this.fromFractions(fractions, theta);
    return this.logConstant - 0.5 * squares + Math.log(this.jacobian());
  }

  /** The z_i that gives a fraction. */
  toNormal(i: number, fraction: number): number {
    const sharers = this.axes.find(({ index }) => index === i)?.sharers ?? 1;
    const above = Math.min(Math.max((1 - fraction) ** sharers, 1e-300), 1 - 1e-15);
    return -normalQuantile(above);
  }

  fromFractions(fractions: Float64Array, theta: Float64Array): Float64Array {
    const { axes, flat } = this;
    const { low, high } = this.space;
    for (let a = 0; a < axes.length; a++) {
      const { index: i, isRate } = axes[a];
      this.place(axes[a], fractions[i]);
      theta[i] = Math.min(Math.max(isRate ? Math.exp(flat[i]) : flat[i], low[i]), high[i]);
    }
    return theta;
  }

  /** A value outside its range goes to the nearer end. */
  toFractions(theta: Float64Array): Float64Array {
    const fractions = new Float64Array(this.size);
    for (const axis of this.axes) {
      const i = axis.index;
      const [low, high] = [this.lowOf(axis), this.highOf(axis)];
      const value = axis.isRate ? Math.log(theta[i]) : theta[i];
      fractions[i] = high > low ? Math.min(Math.max((value - low) / (high - low), 0), 1) : 0.5;
      this.place(axis, fractions[i]);
    }
    return fractions;
  }

  private place(axis: Axis, fraction: number): void {
    const low = this.lowOf(axis);
    this.flat[axis.index] = low + fraction * Math.max(this.highOf(axis) - low, 0);
  }

  private lowOf({ low, lessers }: Axis): number {
    let least = low;
    for (let j = 0; j < lessers.length; j++) least = Math.max(least, this.flat[lessers[j]]);
    return least;
  }

  private highOf({ high, siblings, room }: Axis): number {
    let left = room;
    for (let j = 0; j < siblings.length; j++) left -= this.flat[siblings[j]];
    return Math.min(high, left);
  }

  /** ∂θ/∂Φ(z) over the tied axes, at the point last placed. It is 0 where those before one have left it no range. */
  private jacobian(): number {
    let product = 1;
    for (let a = 0; a < this.tied.length; a++) {
      const axis = this.tied[a];
      const [width, rest] = [this.highOf(axis) - this.lowOf(axis), 1 - this.fractions[axis.index]];
      if (!(width > 0 && (rest > 0 || axis.sharers === 1))) return 0;
      product *= axis.sharers === 1 ? width : width / (axis.sharers * rest ** (axis.sharers - 1));
    }
    return product;
  }

  /** The mean Jacobian, on a Kronecker lattice. It is exact for a plain simplex or order, whose Jacobian is constant. */
  private volume(): number {
    const { tied, fractions } = this;
    if (tied.length === 0) return 1;
    // The strides are powers of the generalised golden ratio, the root of x^(d + 1) = x + 1.
    let ratio = 2;
    for (let i = 0; i < 30; i++) ratio = (1 + ratio) ** (1 / (tied.length + 1));
    const strides = tied.map((_, a) => ratio ** -(a + 1));
    let sum = 0;
    for (let point = 0; point < VOLUME_POINTS; point++) {
      for (let a = 0; a < tied.length; a++) {
        fractions[tied[a].index] = 1 - ((0.5 + point * strides[a]) % 1) ** (1 / tied[a].sharers);
        this.place(tied[a], fractions[tied[a].index]);
      }
      sum += this.jacobian();
    }
    return sum / VOLUME_POINTS;
  }
}
