// Runs can raise a likelihood without being transport. These are the ways in which they have been seen to.

import type { Motion } from "../../../kernels/motion.js";
import { startOf } from "../../model/simulate.js";
import { meanSpeed } from "../../report/findings/states.js";
import { type Candidate, RATE_CAP, runStatesOf } from "../candidates.js";
import type { Maxima } from "./maxima.js";
import { PERSISTENT, persistenceOf } from "./persistence.js";
import { gainsOf } from "./ranking.js";

/** Each completes "its runs…". */
export const IMITATIONS = {
  cap: "are as brief as they may be, half a frame",
  mislinks: "are as rare and as brief as mislinks",
  rocking: "only rock to and fro, by little more than the position error",
} as const;

export type Imitation = keyof typeof IMITATIONS;

/** A mislink takes two frames, and the models allow for them in up to 5% of the increments. */
const [MISLINK_FRAMES, MISLINK_SHARE] = [4, 0.05];
/** In position errors. */
const ROCKING_LENGTH = 3;

/**
 * What the runs of one fit imitate, if anything.
 *
 * @param persistent whether transport is plain without any model. Rare, brief runs may then be real.
 */
export function imitationIn(candidate: Candidate, motion: Motion, persistent: boolean): Imitation | undefined {
  const { rates, transitions, dt, sigma } = motion;
  // A candidate's runs are its first states.
  const runs = [...runStatesOf(candidate).keys()];
  if (runs.some((s) => rates[s] * dt > 0.99 * RATE_CAP)) return "cap";

  const time = startOf(motion);
  const isBrief = (s: number): boolean => rates[s] * dt * MISLINK_FRAMES > 1;
  // Beside real runs in one direction, mislinks show as far faster ones in the other.
  const outpaces = (s: number): boolean => runs.some((u) => !isBrief(u) && meanSpeed(motion, s) > meanSpeed(motion, u));
  if (runs.some((s) => isBrief(s) && time[s] < MISLINK_SHARE && (!persistent || outpaces(s)))) return "mislinks";

  const rocks = (s: number): boolean =>
    transitions[s * rates.length + 1 - s] > 0.5 && meanSpeed(motion, s) / rates[s] < ROCKING_LENGTH * sigma;
  return runs.length === 2 && runs.every(rocks) ? "rocking" : undefined;
}

/**
 * What a candidate's runs imitate, if it owes most of its lead to that. Each replicate counts by what it gains from the
 * runs, since one whose transport a drug has stopped may put them anywhere.
 */
export function imitationOf(maxima: Maxima, candidate: Candidate, persistent: boolean): Imitation | undefined {
  const weights = gainsOf(maxima, candidate).map((gain) => Math.max(gain, 1));
  const votes = (maxima.of(candidate) ?? [])
    .map(({ motion }, r) => ({ imitation: imitationIn(candidate, motion, persistent), weight: weights[r] }))
    .sort((a, b) => b.weight - a.weight);
  const balance = votes.reduce((sum, { imitation, weight }) => sum + (imitation ? weight : -weight), 0);
  return balance > 0 ? votes.find(({ imitation }) => imitation)?.imitation : undefined;
}

/** [replicates] Whether each shows transport by itself, under the model that was chosen for all. */
export function transportOf(maxima: Maxima, chosen: Candidate): boolean[] {
  const gains = gainsOf(maxima, chosen);
  return (maxima.of(chosen) ?? []).map(
    ({ motion }, r) =>
      gains[r] > 0 && (!imitationIn(chosen, motion, false) || persistenceOf([maxima.samples[r].data]) >= PERSISTENT),
  );
}
