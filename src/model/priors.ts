import { rangesOf } from "../../kernels/arrays.js";
import { FOLLOWS_POSITIONS, type Increments, type LikelihoodName } from "../../kernels/backend.js";
import { pixelOf } from "../../kernels/positions/pixels.js";
import { dot, sizeOf, spanOf } from "../data/dataset.js";
import type { Estimated, Model, Parameter, ParameterKind } from "./model.js";

/** Past these, the filter's update of a track's own level can change its sign. */
export const SCATTER_LIMITS = { sigma_scatter: 0.6, diffusion_scatter: 1.2 };

/** What `fit` allows where that does not depend on the data. */
const HIGHEST: Partial<Record<ParameterKind, number>> = {
  probability: 1,
  share: 1,
  cv: 0.6,
  outliers: 0.05,
  exposure: 1,
  ...SCATTER_LIMITS,
};

/** λΔt within 0.3 · e^±4: the paper's prior, in any units. */
export function defaultRates(dt: number): [low: number, high: number] {
  return [(0.3 * Math.exp(-4)) / dt, (0.3 * Math.exp(4)) / dt];
}

/** Where slow motion can be told from noise, states may last for ten thousand frames. */
export function ratesForPositions(dt: number): [low: number, high: number] {
  return [1e-4 / dt, defaultRates(dt)[1]];
}

function defaultWander(dt: number): [low: number, high: number] {
  return [1e-4 / dt, 0.2 / dt];
}

/** The bounds of a parameter as far as they are known without the data. */
export function knownBounds({ kind, value }: Parameter, dt: number): readonly [number, number] {
  if (typeof value === "number") return [value, value];
  if (typeof value !== "string") return value;
  if (kind === "rate") return defaultRates(dt);
  if (kind === "wander") return defaultWander(dt);
  const low = value === "positive" || kind !== "velocity" ? 0 : -Infinity;
  return [low, value === "negative" ? 0 : (HIGHEST[kind] ?? Infinity)];
}

/** What the default priors take from a dataset. */
export interface Extent {
  /** The extreme steps in one frame. In the plane they are lengths, and the lowest is 0. */
  readonly lowest: number;
  readonly highest: number;
  /** M, the largest |Δy|, however many frames it spans. */
  readonly largest: number;
  /** The least σ that `fit` allows, beyond the floor that holds for any prior. */
  readonly leastSigma?: number;
  readonly isPlanar?: boolean;
  readonly dt: number;
}

/** Where the likelihood follows positions the extremes are robust ones, so that a mislink cannot set the priors. */
export function extentOf(data: Increments, { dt, likelihood }: { dt: number; likelihood: LikelihoodName }): Extent {
  const isRobust = FOLLOWS_POSITIONS[likelihood];
  const sizes = data.incrementsY ? data.increments.map((_, i) => sizeOf(data, i)) : data.increments;
  const steps = data.spans ? sizes.map((size, i) => size / spanOf(data, i)) : sizes;
  const twice = (values: Float64Array, sign: number): number => (isRobust ? reachedTwice(data, values, sign) : 0);
  const [back, forward] = [twice(steps, -1), twice(steps, 1)];
  const farthest = steps === sizes ? Math.max(back, forward) : Math.max(twice(sizes, -1), twice(sizes, 1));
  return {
    lowest: data.incrementsY ? 0 : -(back || most(steps, -1)),
    highest: forward || most(steps, 1),
    largest: farthest || Math.max(most(sizes, -1), most(sizes, 1)),
    // Rounding to whole pixels is an error of this size. Below it a fit would put each velocity on a number of pixels.
    leastSigma: isRobust ? pixelIn(data) / Math.sqrt(12) : 0,
    isPlanar: data.incrementsY !== undefined,
    dt,
  };
}

/** The largest of the values times `sign`. */
export function most(values: Float64Array, sign: number): number {
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) if (sign * values[i] > largest) largest = sign * values[i];
  return largest;
}

/**
 * A truth without noise can make a dataset that never moves. Its scale is then the most noise that the model allows, or 1.
 * Measured data that never move are a mistake, and are left to fail.
 */
export function scaledByNoise(extent: Extent, { parameters }: Model): Extent {
  if (extent.largest > 0) return extent;
  const [noise] = parameters.flatMap((one) => (one.kind === "sigma" ? knownBounds(one, extent.dt)[1] : []));
  return { ...extent, largest: Number.isFinite(noise) ? noise : 1 };
}

/** The largest size that two successive steps in one direction both reach, or 0. A mislink goes out and comes back. */
function reachedTwice(data: Increments, sizes: Float64Array, sign: number): number {
  let largest = 0;
  for (const { from, to } of rangesOf(data.lengths)) {
    for (let i = from + 1; i < to; i++) {
      if (dot(data, i - 1, i) >= 0) largest = Math.max(largest, Math.min(sign * sizes[i - 1], sign * sizes[i]));
    }
  }
  return largest;
}

/** In the plane a step's squared length is a whole number of squared pixels, however the tracks were turned. */
function pixelIn(data: Increments): number {
  const squared = data.incrementsY ? pixelOf(data.increments.map((_, i) => dot(data, i, i))) : 0;
  return Math.sqrt(squared) || pixelOf(data.increments);
}

/** The likelihood has no upper bound as σ → 0 with a velocity placed on one increment, so an estimate stops here. */
export function sigmaFloor({ largest }: Extent): number {
  return largest / 1e4;
}

/** A parameter's bounds on one dataset. Throws if the data leave it none. */
export function boundsOf(parameter: Estimated, extent: Extent): [low: number, high: number] {
  const { name, kind, value } = parameter;
  const [given, high] = typeof value === "string" ? defaultBounds(parameter, extent) : value;
  const low = kind === "sigma" ? Math.max(given, sigmaFloor(extent)) : given;
  if (low < high && (kind !== "sigma" || low > 0)) return [low, high];

  if (extent.largest === 0) throw new Error(`every increment is 0, so ${name} cannot be estimated`);
  throw new Error(`${name}'s prior ends at ${high}, below 1/10,000 of the largest increment. Check the units`);
}

function defaultBounds({ kind, value }: Estimated, extent: Extent): [number, number] {
  const { lowest, highest, largest, leastSigma = 0, isPlanar, dt } = extent;
  // A direction in which no step goes takes its scale from the other.
  if (value === "positive") return [0, (2 * (highest > 0 ? highest : largest)) / dt];
  if (value === "negative") return [(2 * (lowest < 0 ? lowest : -largest)) / dt, 0];
  if (kind === "velocity") return [isPlanar ? 0 : (-2 * largest) / dt, (2 * largest) / dt];
  if (kind === "rate") return defaultRates(dt);
  if (kind === "wander") return defaultWander(dt);
  if (kind === "diffusion") return [0, (largest * largest) / dt];
  if (kind === "spread") return [0, (2 * largest) / dt];
  if (kind === "sigma") return [leastSigma, largest];
  return [0, HIGHEST[kind] ?? largest];
}
