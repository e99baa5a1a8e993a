import { filterFor } from "../../../../kernels/reference/likelihood.js";
import { normalQuantile } from "../../../common/normal.js";
import type { Stretch } from "../decode.js";
import { chancesBelow } from "../predictive.js";
import { successiveCorrelation } from "./correlation.js";
import type { Fitted } from "./fitted.js";

/** Two steps that differ by fewer σ than this can be confused, and then it matters that errors are shared. */
const WELL_APART = 5;
/** Residuals are found for this many increments at most, which settles their correlation to two digits. */
const MOST_RESIDUALS = 5000;
/** No residual is taken as beyond about 3.7, so that a mislink cannot set their correlation. */
const TAIL = 1e-4;

/**
 * Successive increments share a position's error, and the paper's likelihoods take them as independent. So their
 * residuals alternate in sign on any tracks. That biases a fit only where the noise is large beside the motion.
 */
export function sharedNoise(fitted: Fitted): string | undefined {
  const { data, kind } = fitted;
  if (kind.likelihood === "positions") return undefined;
  // Motion alone makes successive increments alike, so where even they alternate, the noise is the greater.
  const correlation =
    (statesAreClose(fitted) ? alternation(residualsOf(fitted), data.lengths) : 0) ||
    alternation(data.increments, data.lengths);
  if (correlation === 0) return undefined;
  return (
    `successive residuals alternate in sign (correlation ${correlation.toFixed(2)}), since they share a position's error. ` +
    `The ${kind.likelihood} likelihood takes them as independent, which with this much noise biases speeds and rates. ` +
    "Use vjump analyse, or likelihood: positions"
  );
}

function statesAreClose({ motion: { velocities, sigma, dt }, start }: Fitted): boolean {
  const steps = velocities.filter((_, s) => start[s] > 0).sort();
  return steps.some((velocity, i) => i > 0 && (velocity - steps[i - 1]) * dt < WELL_APART * sigma);
}

/** For the first increments, on the scale of a standard normal. */
function residualsOf({ motion, data, kind }: Fitted): Float64Array {
  const first = data.increments.subarray(0, MOST_RESIDUALS);
  const stretches: Stretch[] = [];
  for (let stretch = 0, from = 0; from < first.length; from += data.lengths[stretch++]) {
    stretches.push({ stretch, increments: first.subarray(from, from + data.lengths[stretch]) });
  }
  const chances = chancesBelow(filterFor(motion, data, kind, "rough"), stretches);
  return chances.map((chance) => normalQuantile(Math.min(Math.max(chance, TAIL), 1 - TAIL)));
}

/** The correlation of successive values within stretches, if it is clearly negative, and otherwise 0. */
function alternation(values: Float64Array, lengths: Int32Array): number {
  const { value, standardError } = successiveCorrelation(values, lengths);
  return value < -Math.max(0.1, 3 * standardError) ? value : 0;
}
