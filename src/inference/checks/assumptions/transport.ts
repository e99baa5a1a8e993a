import { extentOf } from "../../../model/priors.js";
import { successiveCorrelation } from "./correlation.js";
import { BLURRED, fitDiffusion } from "./diffusion-fit.js";
import type { Fitted } from "./fitted.js";
import { innovationPersistence, windowPersistence } from "./persistence.js";

/** Motion is sought over spans of this many frames. Slow motion shows above the noise only in long ones. */
const SPANS = [1, 2, 4, 8, 16, 32, 64];
/** In standard errors. */
const CLEAR = 3;
/** With fewer pairs of increments a frame apart than this, the data cannot say either way. */
const FEWEST_PAIRS = 25;

/** Switching can imitate noise and diffusion, so one model's lead over another is no sign of transport. */
export function noTransport(fitted: Fitted): string | undefined {
  const { motion, start, data, kind } = fitted;
  const moves = (share: number, s: number): boolean =>
    share > 0 && (motion.velocities[s] !== 0 || motion.spread[s] > 0);
  const pairs = data.lengths.reduce((sum, length) => sum + Math.max(length - 2, 0), 0);
  if (!start.some(moves) || pairs < FEWEST_PAIRS || showsTransport(fitted)) return undefined;
  const remedy =
    kind.likelihood === "positions"
      ? "Compare a model with one state"
      : "Use vjump analyse, which tries such models and can find fainter motion";
  return (
    "there is no clear sign that the cargo keeps its direction from frame to frame, and noise or diffusion explains " +
    `these tracks as well, so the fitted speeds and rates may mean nothing. ${remedy}`
  );
}

/** Either the cargo keeps its direction, or the fit beats noise and diffusion by about the margin that BIC would ask. */
function showsTransport({ motion, data, logDensities }: Fitted): boolean {
  // Mislinks are cut down to the size of other increments, so that they neither hide transport nor pass for it.
  const limit = 2 * extentOf(data, { dt: motion.dt, likelihood: "positions" }).largest;
  const clipped = data.increments.map((dy) => Math.min(Math.max(dy, -limit), limit));
  const { value, standardError } = successiveCorrelation(clipped, data.lengths);
  if (value > BLURRED + CLEAR * standardError) return true;

  const stretches: Float64Array[] = [];
  for (let j = 0, first = 0; j < data.lengths.length; first += data.lengths[j++]) {
    stretches.push(clipped.subarray(first, first + data.lengths[j]));
  }
  if (SPANS.some((frames) => windowPersistence(stretches, frames) > CLEAR)) return true;
  const fits = stretches.map(fitDiffusion);
  const innovations = fits.map((fit) => fit.innovations);
  if (SPANS.some((frames) => innovationPersistence(innovations, frames) > CLEAR)) return true;

  const lead = logDensities.reduce((sum, one) => sum + one, 0) - fits.reduce((sum, fit) => sum + fit.logLikelihood, 0);
  return lead > 2 * Math.log(logDensities.length);
}
