import { normalCdf, normalQuantile } from "../../common/normal.js";
import { type Fitter, together } from "../fitter.js";
import type { PriorMap } from "./prior-map.js";

/** Widths are measured where the log-likelihood has fallen by about this: two standard deviations out. */
const FALL = 2;
/** A width, as a fraction of the range, that stands for a likelihood with no fall at all. */
const FLAT = 10;

/** A mode of the likelihood, and its extent along each axis. */
export class Peak {
  readonly theta: Float64Array;
  /** [k] In R^k, its middle and its standard deviation along each axis. */
  readonly centre: Float64Array;
  readonly scales: Float64Array;
  /** Laplace's estimate of its evidence, up to a constant. It knows nothing of correlations, so it is rough. */
  readonly logMass: number;

  /** @param widths [k][below, above] standard deviations along each axis, in fractions */
  private constructor(
    map: PriorMap,
    private readonly fractions: Float64Array,
    logLikelihood: number,
    private readonly widths: number[][],
  ) {
    this.theta = map.fromFractions(fractions, new Float64Array(map.size));
    // These quantiles lie inside any bound that the mode is on, where z would be infinite.
    const [lows, highs] = [0.16, 0.84].map((p) =>
      fractions.map((mode, i) => map.toNormal(i, splitNormalQuantile(p, mode, widths[i]))),
    );
    this.centre = lows.map((low, i) => (low + highs[i]) / 2);
    this.scales = lows.map((low, i) => Math.max((highs[i] - low) / 2, 1e-12));
    const logPrior = map.fromNormal(this.centre, 0, new Float64Array(map.size));
    this.logMass = this.scales.reduce((sum, scale) => sum + Math.log(scale), logLikelihood + logPrior);
  }

  /** Measures a mode along each axis. It asks about vectors θ. */
  static *measure(map: PriorMap, fractions: Float64Array, logLikelihood: number): Fitter<Peak> {
    const sides = [...fractions.keys()].map((i) =>
      together([-1, 1].map((sign) => width(map, fractions, logLikelihood, i, sign))),
    );
    return new Peak(map, fractions, logLikelihood, yield* together(sides));
  }

  /** Whether another mode is part of this one: within three standard deviations on every axis. */
  covers(other: Float64Array): boolean {
    return this.fractions.every(
      (mode, i) => other[i] >= mode - 3 * this.widths[i][0] - 1e-9 && other[i] <= mode + 3 * this.widths[i][1] + 1e-9,
    );
  }
}

/** The standard deviation of a normal curve that falls as the likelihood does, on one side of a mode along one axis. */
function* width(map: PriorMap, mode: Float64Array, top: number, i: number, sign: number): Fitter<number> {
  const room = sign < 0 ? mode[i] : 1 - mode[i];
  if (room < 1e-9) return FLAT;
  const theta = new Float64Array(map.size);
  // The fall is too small at `near` and too large at `far`.
  let [near, far, distance] = [0, Infinity, Math.min(room, 0.03)];
  for (let probes = 0; probes < 12; probes++) {
    const [value] = yield [map.fromFractions(mode.with(i, mode[i] + sign * distance), theta)];
    const fall = Math.max(top - value, 0);
    if (fall < 2 * FALL && (fall > FALL / 2 || distance === room))
      return Math.min(distance / Math.sqrt(2 * fall), FLAT);
    if (fall < FALL) near = distance;
    else far = distance;
    const guess = Math.min(distance * Math.min(Math.max(Math.sqrt(FALL / fall), 0.02), 6), room);
    distance = guess > near && guess < far ? guess : Math.sqrt(near * far);
  }
  return distance / 2;
}

/** Of two half normal curves that meet at `mode`, cut off at 0 and 1. */
function splitNormalQuantile(p: number, mode: number, [below, above]: number[]): number {
  const left = below * (normalCdf(mode / below) - 0.5);
  const right = above * (normalCdf((1 - mode) / above) - 0.5);
  const beyond = p * (left + right) - left;
  const scale = beyond < 0 ? below : above;
  return mode + scale * normalQuantile(0.5 + beyond / scale);
}
