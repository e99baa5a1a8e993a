// Single precision and tables can both fail quietly, so each pass measures how near it came to that, and a value that
// cannot be vouched for is computed again in a slower way. The measure is an increment's surprise: the number of
// halvings that take the noise's peak down to its density.

import { type Switches, tolerance } from "../backend.js";

/** A long sum is held as COARSE · coarse + fine, so that it keeps its small terms. */
export const COARSE = 16;

/** A value that only steers a search may err by this many times the usual tolerance. */
export const ROUGH_TOLERANCE = 10;

/** Two floats hold an increment to 2⁻⁴⁸ of the largest, which must stay far below σ. */
export const SMALLEST_SIGMA = 1e-8;

/**
 * A table's entries are right only to within 2^−(this) of the noise's peak: smaller ones are dropped, or drown in an
 * FFT's rounding. That seems nothing, but in a sparse network a path lost so can gain on all others for many frames,
 * and end as the likeliest. So each pass bounds how far the loss has grown.
 */
export function lossBits(switches: Switches): number {
  return switches === "all" ? 45 : 82;
}

/** A loss this many halvings below what it is added to is as harmless as rounding. */
export const HARMLESS_BITS = 20;

/**
 * An upper estimate of the error in log L from cubic splines of step h · 2σ. At x · 2σ from a state's step they err
 * on average by h⁴ (16x⁴ − 48x² + 12) / 720, and the surprise there is at least x² / ln 2.
 *
 * @param risk the sum of squares of each increment's surprise beyond `FREE_BITS`
 * @param lossGrowth the most halvings by which any path can have gained on the rest, having lain as deep in a tail
 */
export function splineError(h: number, risk: number, lossGrowth: number): number {
  return ((16 * Math.LN2 ** 2) / 720) * h * h * h * h * Math.max(risk, Math.min(lossGrowth, lossBits(1)) ** 2);
}

/** The margin allows for rounding, and for data on a pixel grid, where a spline can err by twice its average. */
export function isGood(logLikelihood: number, error: number, count: number): boolean {
  return Number.isFinite(logLikelihood) && error <= 0.45 * tolerance(logLikelihood, count);
}
