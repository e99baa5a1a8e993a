// Signs that the answer itself may be wrong. They are said before it.

import type { Analysis, FittedReplicate } from "../../analysis.js";
import { hasRuns, runStatesOf } from "../../candidates.js";
import { DIRECTIONS } from "../../measures.js";
import { PLAIN } from "../../search/persistence.js";
import { someOf } from "../labels.js";
import { isOffAxis, isUnmeasured, type Troubles, troubledFits, where } from "./troubles.js";

/** Runs shorter than this many frames are hard to tell from noise. */
const FEWEST_FRAMES = 2;

/** A share of the time that leaves no room for pauses or stuck cargo. */
const ALWAYS = 0.9;

/** What a fit's gravest warnings mean to someone who wrote no spec. */
const GRAVE_TROUBLES: Troubles = {
  "few increments": "there are too few frames for this model, so its numbers say more of the priors than of the cargo",
  degenerate: "positions repeat exactly, so the position error cannot be estimated, and nor can the motion be trusted",
  "no transport": "another check of the fit finds no directed transport",
};

export function unsuitedOf(analysis: Analysis): string[] {
  return [
    unmeasured,
    troubledFits(GRAVE_TROUBLES),
    offAxis,
    withoutTransport,
    withoutDirection,
    unexplainedPersistence,
    briefRuns,
    endlessRuns,
    opposedFiles,
  ].flatMap((check) => check(analysis));
}

function unmeasured({ warnings }: Analysis): string[] {
  return warnings.filter(isUnmeasured);
}

/** Motion off the axis lowers speeds. Along a track's own axis, and without runs, it is only diffusion in the plane. */
function offAxis({ model, warnings, directed }: Analysis): string[] {
  return hasRuns(model) || directed ? warnings.filter(isOffAxis) : [];
}

function withoutTransport({ model, replicates }: Analysis): string[] {
  return where(
    replicates,
    ({ transports }) => hasRuns(model) && !transports,
    (names) =>
      `No directed transport can be seen in ${names}. The speeds, durations and stuck share there are left blank, ` +
      "and are in no mean or test. The time moving is 0.",
  );
}

function withoutDirection({ replicates }: Analysis): string[] {
  return DIRECTIONS.flatMap((way, d) =>
    where(
      replicates,
      ({ lacks }) => lacks === way,
      (names) =>
        `No ${way} runs can be seen in ${names}. Their measures there, and those over both directions, are left blank. ` +
        `Go by the ${DIRECTIONS[1 - d]} measures and the net velocity.`,
    ),
  );
}

function unexplainedPersistence({ model, persistence }: Analysis): string[] {
  if (hasRuns(model) || persistence < PLAIN) return [];
  return [
    "The cargo does keep its direction from frame to frame, more than diffusion would, yet no model with runs could be " +
      "chosen. Its runs may be too brief for this frame rate, the stage may drift, or the tracks may have been smoothed.",
  ];
}

function briefRuns({ model, replicates }: Analysis): string[] {
  const isBrief = ({ motion, dt, lacks }: FittedReplicate): boolean =>
    runStatesOf(model).some((state, s) => state !== lacks && motion.rates[s] * dt * FEWEST_FRAMES > 1);
  return where(
    replicates,
    (one) => one.transports && isBrief(one),
    (names) =>
      `In ${names}, ${runStatesOf(model).length > 1 ? "runs in one direction or both" : "runs"} last less than ${FEWEST_FRAMES} frames. They may be ` +
      "standing in for noise, and their speed is not to be trusted. Nor are the pauses, the stuck share and the position " +
      "error, since so many switches pass for noise. Image faster if you can.",
  );
}

/** A drifting stage moves everything, always, by less in a frame than the position error. */
function endlessRuns({ replicates }: Analysis): string[] {
  return where(
    replicates,
    ({ transports, dt, measures: { moving, speed, sigma } }) =>
      transports && Number(moving?.estimate) > ALWAYS && Number(speed?.estimate) * dt < Number(sigma?.estimate),
    (names) =>
      `In ${names}, all the cargo moves slowly and all of the time, which is how a drifting stage looks. Check that the ` +
      "image holds still before you call this transport.",
  );
}

function opposedFiles({ oriented, replicates, groups }: Analysis): string[] {
  const going = (sign: number, group: string): FittedReplicate[] =>
    replicates.filter(
      ({ measures: { net_velocity: net }, ...one }) =>
        one.group === group && net && sign * net.low > 0 && sign * net.high > 0,
    );
  const [group] = oriented ? [] : groups.filter((one) => going(1, one).length > 0 && going(-1, one).length > 0);
  if (group === undefined) return [];
  return [
    `The net motion is forward in ${someOf(going(1, group))}, but backward in ${someOf(going(-1, group))}. If these files ` +
      "lie in opposite directions, forward and backward are mixed up. Give each file's cell body as origin_x and origin_y in a sample sheet.",
  ];
}
