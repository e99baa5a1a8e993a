// A state can raise a likelihood without being a kind of motion. These are the ways in which one has been seen to.

import type { Motion } from "../../../kernels/motion.js";
import type { Imitation } from "../../findings/sentences.js";
import { meanSpeed } from "../../model/runs.js";
import { startOf } from "../../model/simulate.js";
import { type Candidate, kindOf, RATE_CAP, runStatesOf } from "../candidates.js";

/** A mislink takes two frames, and the models allow for them in up to 5% of the increments. */
const [MISLINK_FRAMES, MISLINK_SHARE] = [4, 0.05];
/** A run that covers fewer position errors than this goes nowhere. */
const NOWHERE = 3;

/**
 * What the states of one fit imitate, if anything.
 *
 * @param persistent whether transport is plain without any model. Rare, brief runs may then be real.
 */
export function imitationIn(candidate: Candidate, motion: Motion, persistent: boolean): Imitation | undefined {
  const { rates, transitions, diffusion, dt, sigma } = motion;
  // A candidate's runs are its first states.
  const runs = [...runStatesOf(candidate).keys()];
  if (runs.length === 0) return undefined;
  if (runs.some((s) => rates[s] * dt > 0.99 * RATE_CAP)) return "cap";

  const time = startOf(motion);
  const isBrief = (s: number): boolean => rates[s] * dt * MISLINK_FRAMES > 1;
  // Beside real runs in one direction, mislinks show as far faster ones in the other.
  const outpaces = (s: number): boolean => runs.some((u) => !isBrief(u) && meanSpeed(motion, s) > meanSpeed(motion, u));
  if (runs.some((s) => isBrief(s) && time[s] < MISLINK_SHARE && (!persistent || outpaces(s)))) return "mislinks";

  // Only `two-way` has a rival that is the same without its pause.
  const pause = runs.length;
  const jumps = Math.sqrt(2 * diffusion[pause] * dt) > NOWHERE * sigma;
  if (kindOf(candidate) === "two-way" && jumps && isBrief(pause) && time[pause] < MISLINK_SHARE) return "jumping";

  const length = (s: number): number => meanSpeed(motion, s) / rates[s];
  if (runs.some((s) => length(s) >= NOWHERE * sigma)) return undefined;
  if (runs.length === 2 && runs.every((s) => transitions[s * rates.length + 1 - s] > 0.5)) return "rocking";
  return runs.every((s) => length(s) ** 2 < (2 * Math.max(...diffusion)) / rates[s]) ? "creeping" : undefined;
}
