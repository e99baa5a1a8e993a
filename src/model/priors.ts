import type { Increments, LikelihoodKind } from "../../kernels/backend.js";
import { pixelOf } from "../../kernels/positions/pixels.js";
import type { Estimated, Parameter, ParameterKind } from "./model.js";

/** The one-switch likelihood fails once λΔt passes about this, and then invents maxima. */
export const ONE_SWITCH_LIMIT = 1.2;

/** What `fit` allows where that does not depend on the data. */
const HIGHEST: Partial<Record<ParameterKind, number>> = { probability: 1, share: 1, cv: 0.6, outliers: 0.05 };

/** λΔt within 0.3 · e^±4: the paper's prior, in any units. */
export function defaultRates(dt: number): [low: number, high: number] {
  return [(0.3 * Math.exp(-4)) / dt, (0.3 * Math.exp(4)) / dt];
}

/** The likelihood of positions can tell slow motion from noise, so its states may last for ten thousand frames. */
export function ratesForPositions(dt: number): [low: number, high: number] {
  return [1e-4 / dt, defaultRates(dt)[1]];
}

/** The bounds of a parameter as far as they are known without the data. */
export function knownBounds({ kind, value }: Parameter, dt: number): readonly [number, number] {
  if (typeof value === "number") return [value, value];
  if (typeof value !== "string") return value;
  if (kind === "rate") return defaultRates(dt);
  const low = value === "positive" || kind !== "velocity" ? 0 : -Infinity;
  return [low, value === "negative" ? 0 : (HIGHEST[kind] ?? Infinity)];
}

/** What the default priors take from a dataset. */
export interface Extent {
  readonly lowest: number;
  readonly highest: number;
  /** M, the largest |Δy|. */
  readonly largest: number;
  /** The least σ that `fit` allows, beyond the floor that holds for any prior. */
  readonly leastSigma?: number;
  readonly dt: number;
}

/** Under `positions` the extremes are robust ones, so that a mislink cannot set the priors. */
export function extentOf(
  data: Increments,
  { dt, likelihood }: { dt: number; likelihood: LikelihoodKind["likelihood"] },
): Extent {
  const lowest = data.increments.reduce((a, b) => Math.min(a, b), Infinity);
  const highest = data.increments.reduce((a, b) => Math.max(a, b), -Infinity);
  const [down, up] = likelihood === "positions" ? [reachedTwice(data, -1), reachedTwice(data, 1)] : [0, 0];
  return {
    lowest: -down || lowest,
    highest: up || highest,
    largest: Math.max(down, up) || Math.max(-lowest, highest),
    // Rounding to whole pixels is an error of this size. Below it a fit would put each velocity on a number of pixels.
    leastSigma: likelihood === "positions" ? pixelOf(data.increments) / Math.sqrt(12) : 0,
    dt,
  };
}

/** The largest step in one direction that two successive increments both reach, or 0. A mislink goes out and comes back. */
function reachedTwice({ increments, lengths }: Increments, sign: number): number {
  let [largest, first] = [0, 0];
  for (const length of lengths) {
    for (let i = first + 1; i < first + length; i++) {
      largest = Math.max(largest, Math.min(sign * increments[i - 1], sign * increments[i]));
    }
    first += length;
  }
  return largest;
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
  if (kind === "sigma") {
    throw new Error(`sigma's prior ends at ${high}, below 1/10,000 of the largest increment. Check the units`);
  }
  throw new Error(`${name} must be ${value}, but no increment is. Give it a range, or leave out the state`);
}

function defaultBounds({ kind, value }: Estimated, extent: Extent): [number, number] {
  const { lowest, highest, largest, leastSigma = 0, dt } = extent;
  if (value === "positive") return [0, (2 * highest) / dt];
  if (value === "negative") return [(2 * lowest) / dt, 0];
  if (kind === "velocity") return [(-2 * largest) / dt, (2 * largest) / dt];
  if (kind === "rate") return defaultRates(dt);
  if (kind === "diffusion") return [0, (largest * largest) / dt];
  if (kind === "spread") return [0, (2 * largest) / dt];
  if (kind === "sigma") return [leastSigma, largest];
  return [0, HIGHEST[kind] ?? largest];
}
