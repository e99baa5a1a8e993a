import { type Estimated, estimated, type Model, MotionMaker, type Parameter, type ParameterKind } from "./model.js";
import { boundsOf, type Extent, sigmaFloor } from "./priors.js";

/** Estimated probabilities that sum to at most 1, and what the fixed ones among them leave: a row of P, or the shares. */
interface Row {
  readonly members: readonly number[];
  readonly room: number;
}

/** The values that one parameter may take. */
interface Interval {
  readonly low: number;
  readonly high: number;
  /** log((high + offset) / (low + offset)) */
  readonly logSpan: number;
}

/**
 * These act through their order of magnitude, so the cube is linear in log(θ + offset). Each offset is a share of the
 * prior's upper bound, and lets its parameter reach 0.
 */
const LOG_OFFSETS: Partial<Record<ParameterKind, number>> = {
  rate: 0,
  wander: 0,
  sigma: 0,
  diffusion: 1e-5,
  spread: 3e-3,
  outliers: 1e-3,
};

/** Forgives rounding in a sum of probabilities. */
const SLACK = 1e-12;

/**
 * The values that a model's θ may take on one dataset: a box, cut by rows that sum to at most 1 and by orders.
 * The optimiser sees it as a unit cube, in which each parameter ranges over what those before it have left.
 */
export class Space {
  readonly parameters: Estimated[];
  readonly size: number;
  /** [k] The prior's bounds, on the natural scale. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly maker: MotionMaker;
  /** The index of σ in θ, or −1 if it is fixed. */
  readonly sigma: number;
  readonly rows: Row[];
  /** Pairs (i, j) with θ_i ≤ θ_j. */
  readonly ascending: [number, number][] = [];
  /** [k] The cube is linear in log(θ + offset), or in θ where the offset is NaN. */
  private readonly offsets: Float64Array;
  /** [k] The interval of each parameter that depends on no other. The optimiser asks for them at every step. */
  private readonly constant: (Interval | undefined)[];

  constructor(
    readonly model: Model,
    readonly extent: Extent,
  ) {
    this.parameters = estimated(model);
    this.size = this.parameters.length;
    const bounds = this.parameters.map((parameter) => boundsOf(parameter, extent));
    this.low = Float64Array.from(bounds, ([low]) => low);
    this.high = Float64Array.from(bounds, ([, high]) => high);
    this.maker = new MotionMaker(model, extent.dt);
    this.sigma = this.parameters.findIndex(({ kind }) => kind === "sigma");
    const rows = model.states.map((_, s) => this.rowOf(({ kind, state }) => kind === "probability" && state === s));
    this.rows = [...rows, this.rowOf(({ kind }) => kind === "share")].filter(({ members }) => members.length > 0);
    for (const order of model.orders) this.addOrder(order);
    this.offsets = Float64Array.from(
      this.parameters,
      ({ kind }, i) => (LOG_OFFSETS[kind] ?? Number.NaN) * this.high[i],
    );
    const tied = [...this.ascending, ...this.rows.map(({ members }) => members)]
      .filter(({ length }) => length > 1)
      .flat();
    this.constant = this.parameters.map((_, i) => (tied.includes(i) ? undefined : this.interval(i, this.low)));
  }

  contains(theta: Float64Array): boolean {
    for (let i = 0; i < this.size; i++) if (!(theta[i] >= this.low[i] && theta[i] <= this.high[i])) return false;
    return this.keepsConstraints(theta);
  }

  /** Whether the rows of probabilities leave something for `rest`, and the orders ascend. */
  keepsConstraints(theta: Float64Array): boolean {
    for (let row = 0; row < this.rows.length; row++) {
      const { members, room } = this.rows[row];
      let sum = 0;
      for (let j = 0; j < members.length; j++) sum += theta[members[j]];
      if (sum > room + SLACK) return false;
    }
    for (const pair of this.ascending) if (theta[pair[0]] > theta[pair[1]]) return false;
    return true;
  }

  /** Whether σ is held by its floor, and not by a bound that the user gave. */
  onSigmaFloor(theta: Float64Array): boolean {
    return this.sigma >= 0 && theta[this.sigma] <= 1.001 * sigmaFloor(this.extent);
  }

  /** The θ at a point of the cube. */
  at(cube: ArrayLike<number>, theta: Float64Array = new Float64Array(this.size)): Float64Array {
    for (let i = 0; i < this.size; i++) theta[i] = Number.NaN;
    return this.complete(theta, cube);
  }

  /** Fills the NaNs of `theta`, each at the place `cube` gives within what the values known by then allow. */
  complete(theta: Float64Array, cube: ArrayLike<number>): Float64Array {
    for (let i = 0; i < this.size; i++) {
      if (!Number.isNaN(theta[i])) continue;
      const { low, high, logSpan } = this.constant[i] ?? this.interval(i, theta);
      const u = cube[i];
      const offset = this.offsets[i];
      const inside = Number.isNaN(offset) ? low + u * (high - low) : (low + offset) * Math.exp(u * logSpan) - offset;
      theta[i] = u <= 0 ? low : u >= 1 ? high : Math.min(Math.max(inside, low), high);
    }
    return theta;
  }

  /** The inverse of `at`. A value outside its interval goes to the nearer face. */
  toCube(theta: Float64Array): Float64Array {
    const known = new Float64Array(this.size).fill(Number.NaN);
    return theta.map((value, i) => {
      const { low, high } = this.interval(i, known);
      const offset = this.offsets[i];
      const scale = (x: number): number => (Number.isNaN(offset) ? x : Math.log(x + offset));
      known[i] = Math.min(Math.max(value, low), high);
      return high > low ? (scale(known[i]) - scale(low)) / (scale(high) - scale(low)) : 0.5;
    });
  }

  /** Sorts the values of parameters that must ascend. */
  putInOrder(theta: Float64Array): void {
    for (let pass = 0; pass < this.ascending.length; pass++) {
      for (const [i, j] of this.ascending) if (theta[i] > theta[j]) [theta[i], theta[j]] = [theta[j], theta[i]];
    }
  }

  /** What is left for θ_i by the other values of `theta`, of which those still unknown are NaN. */
  private interval(i: number, theta: Float64Array): Interval {
    const least = (j: number): number => (Number.isNaN(theta[j]) ? this.low[j] : theta[j]);
    const most = (j: number): number => (Number.isNaN(theta[j]) ? this.high[j] : theta[j]);
    let [low, high] = [this.low[i], this.high[i]];
    for (const [lesser, greater] of this.ascending) {
      if (greater === i) low = Math.max(low, least(lesser));
      if (lesser === i) high = Math.min(high, most(greater));
    }
    for (const { members, room } of this.rows) {
      if (!members.includes(i)) continue;
      let left = room;
      for (const j of members) if (j !== i) left -= least(j);
      high = Math.min(high, left);
    }
    high = Math.max(low, high);
    return { low, high, logSpan: Math.log((high + this.offsets[i]) / (low + this.offsets[i])) };
  }

  private rowOf(belongs: (parameter: Parameter) => boolean): Row {
    const row = this.model.parameters.filter(belongs);
    const members = [...this.parameters.keys()].filter((i) => row.includes(this.parameters[i]));
    return { members, room: row.reduce((room, { value }) => room - (typeof value === "number" ? value : 0), 1) };
  }

  /** A fixed parameter in an order becomes a bound on the others. */
  private addOrder(names: readonly string[]): void {
    const items = names.map((name) => ({
      index: this.parameters.findIndex((parameter) => parameter.name === name),
      value: Number(this.model.parameters.find((parameter) => parameter.name === name)?.value),
    }));
    for (const [place, lesser] of items.entries()) {
      for (const greater of items.slice(place + 1)) {
        if (lesser.index >= 0 && greater.index >= 0) this.ascending.push([lesser.index, greater.index]);
        else if (lesser.index >= 0) this.high[lesser.index] = Math.min(this.high[lesser.index], greater.value);
        else if (greater.index >= 0) this.low[greater.index] = Math.max(this.low[greater.index], lesser.value);
      }
    }
  }
}
