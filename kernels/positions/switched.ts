// H, the part of G with one switch or more. This file has its shape; each back end makes its own table of it.

import type { Network } from "./network.js";

/** The noise in H is at least these shares of the steps' range, and of the widest state's sd. They bound a table. */
const LEAST_OF_SPAN = 1 / 100;
const LEAST_OF_WIDEST = 1 / 200;
/** H counts as 0 below this over σ, where a Fourier sum in double precision is rounding noise. */
const NEGLIGIBLE = 1e-13;

/** [taps × powers of t] The quintic B-spline's weights within a cell, times 120. */
export const QUINTIC = [
  [1, -5, 10, -10, 5, -1],
  [26, -50, 20, 20, -20, 5],
  [66, 0, -60, 0, 30, -10],
  [26, 50, 20, -20, -20, 10],
  [1, 5, 10, 10, 5, -5],
  [0, 0, 0, 0, 0, 1],
];

/** The least variance of the noise in H. `least` and `most` are what the narrowest and the widest state add to it. */
export function noiseFloor(span: number, least: number, most: number): number {
  return Math.max((span * LEAST_OF_SPAN) ** 2, most * LEAST_OF_WIDEST ** 2 - least);
}

/** H counts as 0 below this, where its noise has this variance. */
export function thresholdFor(noise: number): number {
  return NEGLIGIBLE / Math.sqrt(noise / 2);
}

/** Lengths are in the data's own unit. */
export interface SwitchedShape {
  /** Midway between the slowest and the fastest step, and how far they lie from there. */
  readonly centre: number;
  readonly reach: number;
  /** [m] The variance that a frame in each state adds, beyond the least. In H, spread counts as diffusion. */
  readonly extraVariances: readonly number[];
  /** The variance that every path has: the noise, and what the narrowest state adds. */
  variance(sigma: number): number;
  /** H counts as 0 below this. */
  threshold(sigma: number): number;
  /** H is 0 further than this many standard deviations from every step. Returns that distance from `centre`. */
  support(sigma: number, deviations: number): number;
}

export function switchedShape({ steps, runVariances, diffusionVariances, span }: Network): SwitchedShape {
  const added = runVariances.map((variance, s) => variance + diffusionVariances[s]);
  const [least, most] = [Math.min(...added), Math.max(...added)];
  const [lowest, highest] = [Math.min(...steps), Math.max(...steps)];
  const floor = noiseFloor(span, least, most);
  const noise = (sigma: number): number => Math.max(2 * sigma * sigma, floor);
  const reach = (highest - lowest) / 2;
  return {
    centre: (lowest + highest) / 2,
    reach,
    extraVariances: added.map((variance) => variance - least),
    variance: (sigma) => noise(sigma) + least,
    threshold: (sigma) => thresholdFor(noise(sigma)),
    support: (sigma, deviations) => reach + deviations * Math.sqrt(noise(sigma) + most),
  };
}
