import type { Increments, LikelihoodKind } from "../../../../kernels/backend.js";
import type { Motion } from "../../../../kernels/motion.js";
import { filterFor } from "../../../../kernels/reference/likelihood.js";

/** A fit to measured tracks, as the checks of its assumptions see it. */
export interface Fitted {
  readonly motion: Motion;
  /** π */
  readonly start: Float64Array;
  readonly data: Increments;
  readonly kind: LikelihoodKind;
  readonly states: readonly string[];
  /** [N] That of each increment, given those before it. */
  readonly logDensities: Float64Array;
}

export function logDensitiesOf(motion: Motion, data: Increments, kind: LikelihoodKind): Float64Array {
  const { increments, lengths } = data;
  const filter = filterFor(motion, data, kind, "exact");
  const logDensities = new Float64Array(increments.length);
  for (let stretch = 0, i = 0; stretch < lengths.length; stretch++) {
    filter.restart(stretch);
    for (const end = i + lengths[stretch]; i < end; i++) {
      logDensities[i] = filter.advance(increments[i]);
      // An increment that nothing explains says nothing of the next.
      if (!Number.isFinite(logDensities[i])) filter.restart(stretch);
    }
  }
  return logDensities;
}

/** How to get a model with one of the keys that need `positions`. */
export function remedy({ kind }: Fitted, key: string): string {
  return kind.likelihood === "positions"
    ? `Add ${key} to the model`
    : `Use vjump analyse, or likelihood: positions with ${key}`;
}
