// What a fitted motion predicts for the next increment.

import type { Increments } from "../../../kernels/backend.js";
import type { Filter } from "../../../kernels/reference/filter.js";

/** No probability is taken as nearer 0 or 1 than this, about six standard deviations. */
const TAIL = 1e-9;

/** For each increment, the chance of a lower one, given those before it. They are uniform if the model is right. */
export function chancesBelow(filter: Filter, { increments, lengths }: Increments): Float64Array {
  const chances = new Float64Array(increments.length);
  let i = 0;
  for (const [stretch, length] of lengths.entries()) {
    filter.restart(stretch);
    for (const end = i + length; i < end; i++) {
      chances[i] = Math.min(Math.max(filter.below(increments[i]), TAIL), 1 - TAIL);
      // An increment that nothing explains says nothing of the next.
      if (!Number.isFinite(filter.advance(increments[i]))) filter.restart(stretch);
    }
  }
  return chances;
}

/** The density of an increment taken at random, at each of `points`. */
export function incrementDensity(filter: Filter, points: Float64Array): Float64Array {
  return points.map((dy) => {
    filter.restart(0);
    return Math.exp(filter.advance(dy));
  });
}
