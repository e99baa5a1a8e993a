import type { LikelihoodKind } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { measurementOf } from "../../kernels/positions/measurement.js";
import type { Dataset } from "../data/dataset.js";
import type { Random } from "./random.js";
import { simulateDataset } from "./simulate.js";

/**
 * New increments of `motion` in the shape of `data`: the same tracks, cut by the same gaps, each with its own
 * precision where the likelihood gives it one. Each stretch starts afresh, as it does in the likelihood.
 */
export function simulateLike(data: Dataset, motion: Motion, kind: LikelihoodKind, random: Random): Dataset {
  const { factors } = measurementOf(data, kind);
  const increments = new Float64Array(data.increments.length);
  let next = 0;
  for (const [stretch, length] of data.lengths.entries()) {
    const own = { ...motion, sigma: motion.sigma * factors[stretch] };
    increments.set(simulateDataset(own, { tracks: 1, increments: length }, random).increments, next);
    next += length;
  }
  return { ...data, increments };
}
