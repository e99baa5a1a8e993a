import type { Increments, LikelihoodKind } from "../../../../kernels/backend.js";
import type { Motion } from "../../../../kernels/motion.js";
import { filterFor } from "../../../../kernels/reference/likelihood.js";
import { normalQuantile } from "../../../common/normal.js";

/** Residuals are found for this many increments at most, which settles their correlation to two digits. */
const MOST_RESIDUALS = 5000;
/** No residual is taken as beyond about 3.7, so that a mislink cannot set their correlation. */
const TAIL = 1e-4;

/** What the filter makes of each increment, given those before it. */
export interface Predictions {
  /** [N] */
  readonly logDensities: Float64Array;
  /** For the first increments, on the scale of a standard normal. None under `positions`, which needs none. */
  readonly residuals: Float64Array;
}

/** A fit to measured tracks, as the checks of its assumptions see it. */
export interface Fitted extends Predictions {
  readonly motion: Motion;
  /** π */
  readonly start: Float64Array;
  readonly data: Increments;
  readonly kind: LikelihoodKind;
  readonly states: readonly string[];
}

export function predictionsOf(
  motion: Motion,
  data: Increments,
  kind: LikelihoodKind,
  most = MOST_RESIDUALS,
): Predictions {
  const { increments, lengths } = data;
  const filter = filterFor(motion, data, kind, "exact");
  const logDensities = new Float64Array(increments.length);
  const residuals = new Float64Array(kind.likelihood === "positions" ? 0 : Math.min(increments.length, most));
  for (let stretch = 0, i = 0; stretch < lengths.length; stretch++) {
    filter.restart(stretch);
    for (const end = i + lengths[stretch]; i < end; i++) {
      if (i < residuals.length)
        residuals[i] = normalQuantile(Math.min(Math.max(filter.below(increments[i]), TAIL), 1 - TAIL));
      logDensities[i] = filter.advance(increments[i]);
      // An increment that nothing explains says nothing of the next.
      if (!Number.isFinite(logDensities[i])) filter.restart(stretch);
    }
  }
  return { logDensities, residuals };
}

/** How to get a model with one of the keys that need `positions`. */
export function remedy({ kind }: Fitted, key: string): string {
  return kind.likelihood === "positions"
    ? `Add ${key} to the model`
    : `Use vjump analyse, or likelihood: positions with ${key}`;
}
