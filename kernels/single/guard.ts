// Single precision and tables can both fail quietly, so each pass measures how near it came to that, and a value that
// cannot be vouched for is computed again in a slower way. The measure is an increment's surprise: the number of
// halvings that take the noise's peak down to its density.

import { type Switches, tolerance } from "../backend.js";

/** Two floats hold an increment to 2⁻⁴⁸ of the largest, which must stay far below σ. */
export const SMALLEST_SIGMA = 1e-8;

/**
 * The most *debt* that a pass may run up: surprise, summed over a stretch of increments, less what each repays.
 * A path that the table lost to underflow (2⁻⁸⁶), or to an FFT's rounding (2⁻⁴⁸), gains at most that much on the rest.
 */
export function debtLimit(switches: Switches): number {
  return switches === "all" ? 26 : 52;
}

/**
 * An upper estimate of the error in log L from cubic splines of step h · 2σ. At x · 2σ from a state's step they err
 * on average by h⁴ (16x⁴ − 48x² + 12) / 720, and the surprise there is at least x² / ln 2.
 *
 * @param risk the sum of squares of each increment's surprise beyond `FREE_BITS`
 */
export function splineError(h: number, risk: number): number {
  return ((16 * Math.LN2 ** 2) / 720) * h * h * h * h * risk;
}

/** Leaves part of the tolerance for rounding. A value that is not finite is never good. */
export function isGood(logLikelihood: number, error: number, count: number): boolean {
  return Number.isFinite(logLikelihood) && error <= 0.6 * tolerance(logLikelihood, count);
}
