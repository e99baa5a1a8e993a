import type { Estimated, Parameter } from "./model.js";

/** The one-switch likelihood fails once λΔt passes about this, and then invents maxima. */
export const ONE_SWITCH_LIMIT = 1.2;

/** λΔt within 0.3 · e^±4: the paper's prior, in any units. */
export function defaultRates(dt: number): [low: number, high: number] {
  return [(0.3 * Math.exp(-4)) / dt, (0.3 * Math.exp(4)) / dt];
}

/** The bounds of a parameter as far as they are known without the data. */
export function knownBounds({ kind, value }: Parameter, dt: number): readonly [number, number] {
  if (typeof value === "number") return [value, value];
  if (typeof value !== "string") return value;
  if (kind === "rate") return defaultRates(dt);
  if (kind === "probability") return [0, 1];
  return [value === "positive" || kind !== "velocity" ? 0 : -Infinity, value === "negative" ? 0 : Infinity];
}

/** What the default priors take from a dataset. */
export interface Extent {
  readonly lowest: number;
  readonly highest: number;
  /** M, the largest |Δy|. */
  readonly largest: number;
  readonly dt: number;
}

export function extentOf(increments: Float64Array, dt: number): Extent {
  const lowest = increments.reduce((a, b) => Math.min(a, b), Infinity);
  const highest = increments.reduce((a, b) => Math.max(a, b), -Infinity);
  return { lowest, highest, largest: Math.max(-lowest, highest), dt };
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

function defaultBounds({ kind, value }: Estimated, { lowest, highest, largest, dt }: Extent): [number, number] {
  if (value === "positive") return [0, (2 * highest) / dt];
  if (value === "negative") return [(2 * lowest) / dt, 0];
  if (kind === "velocity") return [(-2 * largest) / dt, (2 * largest) / dt];
  if (kind === "rate") return defaultRates(dt);
  if (kind === "diffusion") return [0, (largest * largest) / dt];
  return [0, kind === "sigma" ? largest : 1];
}
