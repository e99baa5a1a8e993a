// Evidence of transport that rests on no model: does cargo keep going the way that it went?

import { rangesOf, stretchesOf } from "../../kernels/arrays.js";
import type { Increments } from "../../kernels/backend.js";
import { mean } from "../common/statistics.js";
import { THRESHOLDS } from "./thresholds.js";

/** In frames. Slow runs stand out from the noise only over the longer ones. */
const WINDOWS = [1, 2, 4, 8, 16, 32];

/**
 * By how many standard errors the velocities of successive windows agree in direction, at the window where they do so most.
 *
 * A frame is skipped between two windows, so that they share no position's error and no exposure. Without transport
 * each one's direction is then any at all, however noise and diffusion vary. A pair counts by the square of its smaller
 * member, so that a mislink counts for little.
 */
export function persistenceOf(datasets: readonly Increments[]): number {
  const scores = WINDOWS.map((window) => {
    const terms = datasets.flatMap((data) => agreements(data, window));
    const squares = terms.reduce((sum, term) => sum + term * term, 0);
    return squares > 0 ? terms.reduce((sum, term) => sum + term) / Math.sqrt(squares) : 0;
  });
  return Math.max(...scores);
}

function agreements({ increments, incrementsY, lengths }: Increments, window: number): number[] {
  const terms: number[] = [];
  for (const { from, to } of rangesOf(lengths)) {
    let [lastX, lastY] = [0, 0];
    for (let start = from; start + window <= to; start += window + 1) {
      // These weights give the slope of a line through the window's positions, up to a factor.
      let [x, y] = [0, 0];
      for (let j = 0; j < window; j++) {
        x += (j + 1) * (window - j) * increments[start + j];
        y += (j + 1) * (window - j) * (incrementsY?.[start + j] ?? 0);
      }
      const [size, last] = [Math.hypot(x, y), Math.hypot(lastX, lastY)];
      if (size * last > 0) terms.push(((x * lastX + y * lastY) * Math.min(size, last)) / Math.max(size, last));
      [lastX, lastY] = [x, y];
    }
  }
  return terms;
}

/** The correlation of successive increments is −½ for noise alone, 0 for diffusion, and up to the last under blur. */
const CORRELATIONS = [-0.5, -0.499, -0.495, -0.48, -0.45, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.25];

/**
 * Whether the cargo keeps its direction, or else noise and diffusion alone fail: by their residuals, or by trailing a fit
 * with runs by about the margin that BIC would ask. Data that are too few to say either way are given the benefit of the doubt.
 */
export function showsTransport(data: Increments, logLikelihood: number): boolean {
  const { increments, incrementsY, lengths } = data;
  const { pairs, likely } = THRESHOLDS.transport;
  if (lengths.reduce((sum, length) => sum + Math.max(length - 2, 0), 0) < pairs) return true;
  const axes = incrementsY ? [increments, incrementsY] : [increments];
  if (persistenceOf([data]) >= likely) return true;
  const stretches = axes.flatMap((steps) => stretchesOf(clipped(steps), lengths));
  const fits = stretches.map((steps) =>
    CORRELATIONS.map((one) => withoutRuns(steps, one)).reduce((a, b) => (b.logLikelihood > a.logLikelihood ? b : a)),
  );
  if ([...WINDOWS, 64].some((frames) => memoryOf(fits, frames) > likely)) return true;
  return logLikelihood - fits.reduce((sum, fit) => sum + fit.logLikelihood, 0) > 2 * Math.log(increments.length);
}

/** A mislink goes out and comes back. So it is cut down to twice the largest step that two in a row reach in one direction. */
function clipped(steps: Float64Array): Float64Array {
  const twice = (dy: number, i: number): number =>
    dy * steps[i - 1] > 0 ? Math.min(Math.abs(dy), Math.abs(steps[i - 1])) : 0;
  const limit = 2 * steps.reduce((most, dy, i) => Math.max(most, twice(dy, i)), 0) || Infinity;
  return steps.map((dy) => Math.min(Math.max(dy, -limit), limit));
}

/** One stretch as noise and diffusion alone. Its increments are then Gaussian, and only neighbours are correlated. */
interface DiffusionFit {
  readonly logLikelihood: number;
  /** What is new in each increment, given those before it, scaled to a variance of 1. */
  readonly innovations: Float64Array;
}

function withoutRuns(steps: Float64Array, correlation: number): DiffusionFit {
  let [surprise, variance, logDeterminant, scale] = [0, Infinity, 0, 0];
  const innovations = steps.map((step) => {
    surprise = step - (correlation / variance) * surprise;
    variance = 1 - correlation ** 2 / variance;
    scale += surprise ** 2 / variance / steps.length;
    logDeterminant += Math.log(variance);
    return surprise / Math.sqrt(variance);
  });
  const logLikelihood = -(logDeterminant + steps.length * (1 + Math.log(2 * Math.PI * scale))) / 2;
  return { logLikelihood, innovations: innovations.map((one) => one / Math.sqrt(scale) || 0) };
}

/**
 * In standard errors, how far each innovation follows the sum of `frames` earlier ones, leaving out its neighbour.
 * This is a check of the rival's residuals, and sees short runs in much noise that `persistenceOf` misses.
 */
function memoryOf(fits: readonly DiffusionFit[], frames: number): number {
  let [products, variance] = [0, 0];
  for (const { innovations } of fits) {
    for (let i = 2, sum = 0; i < innovations.length; i++) {
      sum += innovations[i - 2] - (i - 2 >= frames ? innovations[i - 2 - frames] : 0);
      products += innovations[i] * sum;
      variance += sum * sum;
    }
  }
  return products / Math.sqrt(variance);
}

/** The correlation of successive values within stretches. */
export function successiveCorrelation(
  values: Float64Array,
  lengths: Int32Array,
): { value: number; standardError: number } {
  const centre = mean(values);
  let [products, squares, pairs] = [0, 0, 0];
  for (const some of stretchesOf(values, lengths)) {
    for (let i = 1; i < some.length; i++, pairs++) {
      const [a, b] = [some[i - 1] - centre, some[i] - centre];
      products += a * b;
      squares += (a * a + b * b) / 2;
    }
  }
  return { value: products / squares, standardError: 1 / Math.sqrt(pairs) };
}
