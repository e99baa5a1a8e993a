import type { Increments, LikelihoodKind } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { measurementOf } from "../../kernels/positions/measurement.js";
import { framesIn, spanOf } from "../data/dataset.js";
import type { Random } from "./random.js";
import { simulateTracks } from "./simulate.js";

/**
 * New increments of `motion` in the shape of `data`: the same tracks, on a line or in the plane, with the same gaps, each
 * with its own precision where the likelihood gives it one. Each stretch starts afresh, as it does in the likelihood.
 */
export function simulateLike<Data extends Increments>(
  data: Data,
  motion: Motion,
  kind: Pick<LikelihoodKind, "precision">,
  random: Random,
): Data {
  const { factors } = measurementOf(data, kind);
  const [increments, incrementsY] = [data.increments.slice(), data.incrementsY?.slice()];
  let i = 0;
  for (const [stretch, length] of data.lengths.entries()) {
    const own = { ...motion, sigma: motion.sigma * factors[stretch] };
    const shape = { tracks: 1, increments: framesIn(data, i, i + length), dimensions: incrementsY ? 2 : 1 } as const;
    const [{ positions, positionsY }] = simulateTracks(own, shape, random);
    for (let frame = 0; frame < shape.increments; frame += spanOf(data, i++)) {
      const next = frame + spanOf(data, i);
      increments[i] = positions[next] - positions[frame];
      if (incrementsY && positionsY) incrementsY[i] = positionsY[next] - positionsY[frame];
    }
  }
  return { ...data, increments, ...(incrementsY && { incrementsY }) };
}
