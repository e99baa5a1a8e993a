// What a fitted motion predicts for the next increment.

import type { Motion } from "../../../kernels/motion.js";
import { likelyIncrements } from "../../../kernels/reference/densities/step-table.js";
import { advance, type Filter } from "../../../kernels/reference/filter.js";
import { startOf } from "../../model/simulate.js";
import type { Stretch } from "./decode.js";

/** No probability is taken as nearer 0 or 1 than this, about six standard deviations. */
const TAIL = 1e-9;

/** For each increment, the chance of a lower one along x, given those before it. They are uniform if the model is right. */
export function chancesBelow(filter: Filter, stretches: readonly Stretch[]): Float64Array {
  const chances = new Float64Array(stretches.reduce((sum, { increments }) => sum + increments.length, 0));
  let next = 0;
  for (const steps of stretches) {
    filter.restart(steps.stretch);
    for (let i = 0; i < steps.increments.length; i++) {
      chances[next++] = Math.min(Math.max(filter.below(steps.increments[i], steps.spans?.[i]), TAIL), 1 - TAIL);
      // An increment that nothing explains says nothing of the next.
      if (!Number.isFinite(advance(filter, steps, i))) filter.restart(steps.stretch);
    }
  }
  return chances;
}

/**
 * The density of an increment taken at random from a dataset, as ascending [increment, density].
 *
 * @param factors [stretches] each one's σ over the motion's
 */
export function incrementDensity(
  motion: Motion,
  filter: Filter,
  lengths: Int32Array,
  factors: Float64Array,
): [increment: number, density: number][] {
  const total = lengths.reduce((sum, length) => sum + length, 0);
  // One stretch stands for all that have its σ.
  const groups = new Map<number, { stretch: number; share: number }>();
  for (const [stretch, factor] of factors.entries()) {
    groups.set(factor, { stretch, share: (groups.get(factor)?.share ?? 0) + lengths[stretch] / total });
  }
  const points = [Math.min(...groups.keys()), Math.max(...groups.keys())].flatMap((factor) => [
    ...likelyIncrements({ ...motion, sigma: factor * motion.sigma }, startOf(motion)),
  ]);
  return Array.from(Float64Array.from(new Set(points)).sort(), (dy) => {
    let density = 0;
    for (const { stretch, share } of groups.values()) {
      filter.restart(stretch);
      density += share * Math.exp(filter.advance(dy));
    }
    return [dy, density];
  });
}
