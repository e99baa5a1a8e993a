import type { Increments } from "../../../../kernels/backend.js";
import { extentOf } from "../../../model/priors.js";
import { successiveCorrelation } from "./correlation.js";
import type { Fitted } from "./fitted.js";

/** Motion is sought over windows of this many frames. Slow motion shows above the noise only in long ones. */
const WINDOWS = [1, 2, 4, 8, 16, 32, 64];
/** In standard errors. */
const CLEAR = 3;
/** With fewer pairs of increments than this, the data cannot say either way. */
const FEWEST_PAIRS = 25;
/** Windows overlap. That multiplies the variance of their products' sum by at most this, times their spacing. */
const OVERLAP = 0.75;
/** The correlation of successive increments is −½ for noise alone, 0 for diffusion, and up to this under blur. */
const BLURRED = 0.25;
const CORRELATIONS = [-0.5, -0.499, -0.495, -0.48, -0.45, -0.4, -0.3, -0.2, -0.1, 0, 0.1, 0.2, BLURRED];

/**
 * Switching can imitate noise and diffusion, so one model's lead over another is no sign of transport. There are two
 * signs: the cargo keeps its direction for a while, or the fit does better than noise and diffusion by about the margin
 * that BIC would ask.
 */
export function noTransport({ motion, start, data, kind, logDensities }: Fitted): string | undefined {
  const moves = (share: number, s: number): boolean =>
    share > 0 && (motion.velocities[s] !== 0 || motion.spread[s] > 0);
  if (!start.some(moves)) return undefined;
  // Mislinks are cut down to the size of other increments, so that they neither hide transport nor pass for it.
  const { largest } = extentOf(data, { dt: motion.dt, likelihood: "positions" });
  const clipped = {
    ...data,
    increments: data.increments.map((dy) => Math.min(Math.max(dy, -2 * largest), 2 * largest)),
  };
  const found = WINDOWS.map((frames) => persistence(clipped, frames));
  if (found[0].pairs < FEWEST_PAIRS || found.some(({ z }) => z > CLEAR)) return undefined;
  const { value, standardError } = successiveCorrelation(clipped.increments, data.lengths);
  if (value > BLURRED + CLEAR * standardError) return undefined;
  const lead = logDensities.reduce((sum, value) => sum + value, 0) - withoutTransport(clipped);
  if (lead > 2 * Math.log(logDensities.length)) return undefined;

  const remedy =
    kind.likelihood === "positions" ? "Compare a model with one state" : "Use vjump analyse, which tries such models";
  return (
    "the cargo does not keep its direction over any span of frames, and noise or diffusion explains these tracks as " +
    `well, so the fitted speeds and rates may mean nothing. ${remedy}`
  );
}

/**
 * How far the products of successive windows' velocities lie above 0, in standard errors. Under noise, diffusion and
 * blur of any size, two windows with a frame between them move independently.
 */
function persistence({ increments, lengths }: Increments, frames: number): { z: number; pairs: number } {
  // These weights give the slope of a line through a window's positions.
  const weights = Float64Array.from({ length: frames }, (_, j) => (j + 1) * (frames - j));
  const slopes = new Float64Array(increments.length);
  const gap = frames + 1;
  let [products, variance, pairs, first] = [0, 0, 0, 0];
  for (const length of lengths) {
    const windows = length - frames + 1;
    let squares = 0;
    for (let i = first; i < first + windows; i++) {
      for (let j = 0; j < frames; j++) slopes[i] += weights[j] * increments[i + j];
      squares += slopes[i] ** 2;
      if (i - gap >= first) products += slopes[i] * slopes[i - gap];
    }
    first += length;
    if (windows <= gap) continue;
    pairs += windows - gap;
    // Each stretch has its own variance, since tracks differ in their noise.
    variance += (windows - gap) * (squares / windows) ** 2;
  }
  return { z: products / Math.sqrt(OVERLAP * gap * variance), pairs };
}

/**
 * The highest log-likelihood of noise and diffusion alone, each stretch with its own variance. The increments are then
 * Gaussian, and only neighbours are correlated.
 */
function withoutTransport({ increments, lengths }: Increments): number {
  const values = CORRELATIONS.map((correlation) => {
    let [total, first] = [0, 0];
    for (const length of lengths) {
      let [squares, surprise, variance] = [0, 0, Infinity];
      for (let i = first; i < first + length; i++) {
        surprise = increments[i] - (correlation / variance) * surprise;
        variance = 1 - correlation ** 2 / variance;
        squares += surprise ** 2 / variance;
        total -= Math.log(variance) / 2;
      }
      total -= (length / 2) * (1 + Math.log((2 * Math.PI * squares) / length));
      first += length;
    }
    return total;
  });
  return Math.max(...values);
}
