// The time moving and the speed are the filter's own means over all frames. With the right model they agree with what
// its parameters say, and with a wrong one they stay right where the parameters do not.

import { FOLLOWS_RUNS, type Increments, type LikelihoodKind } from "../../kernels/backend.js";
import type { Motion } from "../../kernels/motion.js";
import { advance } from "../../kernels/reference/filter.js";
import { filterFor } from "../../kernels/reference/likelihood.js";
import { spanOf } from "../data/dataset.js";
import { meanSize, meanSpeed } from "../model/runs.js";
import { startOf } from "../model/simulate.js";

/** [n] What the tracks say of each state, over what the parameters say. */
export type Ratios = Readonly<Record<"time" | "speed", readonly number[]>>;

/** A component that is less likely than this adds nothing to a mean. */
const NEGLIGIBLE = 1e-6;

/** Gives nothing for a motion without runs, or a likelihood that does not follow each run's own velocity. */
export function ratiosOf(motion: Motion, data: Increments, kind: LikelihoodKind): Ratios | undefined {
  const isPlanar = data.incrementsY !== undefined;
  const speeds = Array.from(motion.rates, (_, s) => meanSpeed(motion, s, isPlanar));
  if (!FOLLOWS_RUNS[kind.likelihood] || !speeds.some(Boolean)) return undefined;
  const filter = filterFor(motion, data, kind, "exact");
  const { states } = filter;
  const [chances, steps] = [new Float64Array(states.length), new Float64Array(2 * states.length)];
  const [frames, distances] = [speeds.map(() => 0), speeds.map(() => 0)];
  for (let stretch = 0, i = 0; stretch < data.lengths.length; stretch++) {
    filter.restart(stretch);
    for (const end = i + data.lengths[stretch]; i < end; i++) {
      advance(filter, data, i);
      filter.probabilities(chances);
      filter.steps?.(steps);
      for (let j = 0; j < states.length; j++) {
        if (!(chances[j] > NEGLIGIBLE)) continue;
        const weight = chances[j] * spanOf(data, i);
        frames[states[j]] += weight;
        if (speeds[states[j]] > 0) distances[states[j]] += weight * meanSize(steps[2 * j], steps[2 * j + 1], isPlanar);
      }
    }
  }
  const [total, times] = [frames.reduce((sum, count) => sum + count), startOf(motion)];
  return {
    time: frames.map((count, s) => (times[s] > 0 ? count / total / times[s] : 1)),
    speed: distances.map((distance, s) => distance / frames[s] / motion.dt / speeds[s] || 1),
  };
}
