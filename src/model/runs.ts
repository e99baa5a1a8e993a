// What a state's runs amount to: how fast they go, and whether they get anywhere.

import type { Motion } from "../../kernels/motion.js";
import { normalCdf } from "../../kernels/reference/special.js";
import { THRESHOLDS } from "../findings/thresholds.js";
import { startOf } from "./simulate.js";

/** The mean size of a velocity that is normal about the state's, or in the plane about a ring of that radius. */
export function meanSpeed({ velocities, spread }: Motion, s: number, isPlanar = false): number {
  return meanSize(velocities[s], spread[s], isPlanar);
}

/** Of a normal on a line, or of one with this `sd` on both axes of the plane. */
export function meanSize(mean: number, sd: number, isPlanar: boolean): number {
  const size = Math.abs(mean);
  if (sd === 0) return size;
  const z = size / sd;
  if (isPlanar) return sd * riceMean(z);
  return sd * Math.sqrt(2 / Math.PI) * Math.exp((-z * z) / 2) + size * (1 - 2 * normalCdf(-z));
}

/** √(π/2) · exp(−u) · ((1 + 2u) I₀(u) + 2u I₁(u)) at u = z²/4, by the midpoint rule on the Bessel functions' integrals. */
function riceMean(z: number): number {
  if (z > 8) return z + 1 / (2 * z) + 1 / (8 * z ** 3) + 3 / (16 * z ** 5);
  const [u, nodes] = [(z * z) / 4, 4 + Math.ceil(1.5 * z)];
  let sum = 0;
  for (let i = 0; i < nodes; i++) {
    const cosine = Math.cos((Math.PI * (i + 0.5)) / nodes);
    sum += Math.exp(u * (cosine - 1)) * (1 + 2 * u * (1 + cosine));
  }
  return (Math.sqrt(Math.PI / 2) * sum) / nodes;
}

/** How a dataset's runs are seen. */
export interface View {
  readonly isPlanar: boolean;
  /** That of the median track. */
  readonly duration: number;
}

/** How long a run keeps its velocity, as far as a track can show it. */
export function memoryOf({ rates, wander }: Motion, s: number, { duration }: View): number {
  return Math.min(1 / (rates[s] + wander[s]), duration);
}

/** The speed at which a run, within its memory, gets clear of the noise and goes as far as its own diffusion does. */
export function leastSpeed(motion: Motion, s: number, view: View): number {
  const memory = memoryOf(motion, s, view);
  const diffused = Math.sqrt(2 * (view.isPlanar ? 2 : 1) * motion.diffusion[s] * memory);
  return Math.max(THRESHOLDS.runs.errors * motion.sigma, diffused) / memory;
}

/** The mean time from entering some states to leaving them all. It is infinite if they are never left. */
export function meanStay(motion: Motion, states: readonly number[], times = startOf(motion)): number {
  const { rates, transitions } = motion;
  let [time, leaving] = [0, 0];
  for (const s of states) {
    time += times[s];
    for (const u of rates.keys())
      if (!states.includes(u)) leaving += times[s] * rates[s] * transitions[s * rates.length + u];
  }
  return leaving > 0 ? time / leaving : states.length === 1 ? 1 / rates[states[0]] : Infinity;
}
