// How far single precision may be from the definition. The factors were set on 3,200 random parameter sets, so that none
// which passed erred by a third of the tolerance.

import type { Numbers } from "../program/tree.js";
import type { Parameters } from "./parameters.js";
import { type Footage, INSTANTS } from "./tape.js";

const ROUNDING = 2 ** -24;

/**
 * Rounding tells in three ways. A long run knows its own step far better than one frame does. A move's covariance is a
 * difference of terms as large as the step's square. And a frame far in the tail magnifies any error in a variance.
 * The last is for each unit of a `Total`'s strain.
 */
export function roundingError(
  { states, noise, exposure }: Numbers<Parameters>,
  footage: Footage,
): { error: number; perStrain: number } {
  let [drift, contrast, switches] = [0, 0, 0];
  for (let s = 0; s < states.length; s++) {
    const { start, step, speed, spread, diffusion, forgetting, jumps } = states[s];
    const size = Math.abs(step) + speed + 2 * Math.sqrt(spread);
    const [variance, leaving] = [spread + speed ** 2 / 2, Math.max(INSTANTS * (1 - jumps[s]), 0)];
    // The frames over which the filter remembers a step, until the run ends or its own jitter hides the past.
    const jitter = diffusion + forgetting * variance;
    const memory = Math.min(footage.longest, 1 + 3 / leaving, Math.sqrt((12 * noise.mean) / jitter));
    // A step that is learnt is rounded again at every frame.
    const again = variance > 0 ? 1 + Math.sqrt(memory) / 2 : 1;
    drift = Math.max(drift, (again * size * memory) / Math.sqrt(12 * noise.mean));
    for (let u = 0; u < jumps.length; u++) {
      if (jumps[u] > 0) contrast = Math.max(contrast, size ** 2 / (noise.mean + states[u].diffusion));
    }
    switches += start * Math.min(leaving, 1) * footage.frames;
  }
  return {
    error: ROUNDING * (0.5 * drift * Math.sqrt(footage.frames) + 0.3 * contrast * Math.sqrt(1 + switches)),
    perStrain: ROUNDING * (100 + (exposure > 0 ? 0.1 * contrast : 0)),
  };
}
