// Reasons to doubt an analysis, each with what it touches and what to do.

import { listed, short } from "../../../report/format.js";
import type { Analysis, FittedReplicate } from "../../analysis.js";
import { kindOf as kindOfMotion } from "../../candidates.js";
import { differs } from "../../compare.js";
import type { Measure } from "../../measures.js";
import { IMITATIONS } from "../../search/imitation.js";
import type { Trial } from "../../search/search.js";
import type { Example } from "../examples.js";
import { nameOf, shownMeasures, someOf } from "../labels.js";
import { isOffAxis, isUnmeasured, type Troubles, troubledFits, where } from "./troubles.js";

/** A lead in BIC smaller than this is not strong evidence. */
const CLOSE_LEAD = 6;
/** An interval whose ends are further apart than this factor says little. */
const WIDE = 4;

const TROUBLES: Troubles = {
  "stray increments": "the fit hangs on a few steps that no state explains",
  unconverged: "the fit did not settle, so the intervals are rough",
  "several modes": "different kinds of motion fit about equally well, and an interval may span them",
};

export function doubtsOf(analysis: Analysis, examples: readonly Example[]): string[] {
  const checks = [
    aboutFiles,
    aboutChoice,
    shapeOfSpeeds,
    troubledFits(TROUBLES),
    poorlyKnown,
    beyondTracks,
    manyOutliers,
    unlikeImaging,
  ];
  return [...checks.flatMap((check) => check(analysis)), ...failedChecks(examples), ...unnamedUnits(analysis)];
}

/** Every model here allows for mislinks, so only many of them are a reason for doubt. */
function aboutFiles({ warnings }: Analysis): string[] {
  return warnings.filter(
    (warning) => !isOffAxis(warning) && !isUnmeasured(warning) && !warning.includes("likely mislink"),
  );
}

function aboutChoice({ model, trials, replicates }: Analysis): string[] {
  const least = Number(trials.find(({ verdict }) => verdict === "chosen")?.bic);
  const lead = ({ bic }: { bic?: number }): number => Number(bic) - least;
  const close = trials.filter((trial) => trial.verdict === "worse" && lead(trial) < CLOSE_LEAD);
  const isAlike = close.every((trial) => kindOfMotion(trial.model) === kindOfMotion(model));
  const [imitating, unconfirmed] = (["imitates noise", "not confirmed"] as const).map((verdict) =>
    trials.find((trial) => trial.verdict === verdict && (trial.bic === undefined || lead(trial) < 0)),
  );
  // That nothing goes backward is a finding in one file. Among several, a small one could so decide for all.
  const failed = trials.filter(
    ({ cause }) => cause && (replicates.length > 1 || !cause.includes("but no increment is")),
  );
  return [
    close.length > 0 &&
      `${listed(close.map((trial) => trial.model))} ${close.length > 1 ? "fit" : "fits"} nearly as well as ${model} (behind by ${short(lead(close[0]), 2)} in BIC), so it is not settled ${isAlike ? "whether some cargo is stuck" : "what kind of motion this is"}.`,
    imitating?.imitation &&
      `${imitating.model} fits better, but its ${IMITATIONS[imitating.imitation]}. That is not counted as motion, ` +
        `but it shows that the noise or the diffusion is not quite as ${model} has it.`,
    unconfirmed &&
      `${unconfirmed.model} fits better, but diffusion at two speeds fits better still. The cargo does not all diffuse alike, so its diffusion coefficient is a rough average.`,
    failed.length > 0 &&
      `${listed(failed.map((trial) => trial.model))} could not be tried on every replicate (${failed[0].cause}). ` +
        "If that one has few tracks, leave it out or pool it with another.",
  ].flatMap((doubt) => doubt || []);
}

/** BIC wants many runs before it grants each direction a speed of its own. AIC is the earlier to see them. */
function shapeOfSpeeds({ model, trials, replicates }: Analysis): string[] {
  const penalty = replicates.reduce((sum, { success }) => sum + Math.log(success.n) - 2, 0);
  const aic = ({ bic, k }: Trial): number => Number(bic) - Number(k) * penalty;
  const [best] = trials
    .filter(({ verdict }) => verdict === "chosen" || verdict === "worse")
    .sort((a, b) => aic(a) - aic(b));
  if (!model.startsWith("undirected") || best.model.startsWith("undirected")) return [];
  return [
    `${model} takes slow runs to be the commonest, but the runs may have a typical speed, as in ${best.model}. The speed ` +
      "and the run length may then be up to a fifth too low. More tracks that move would settle it.",
  ];
}

function poorlyKnown(analysis: Analysis): string[] {
  const isWide = (one: FittedReplicate, measure: Measure): boolean =>
    Number(one.measures[measure]?.high) > WIDE * Number(one.measures[measure]?.low);
  const wide = shownMeasures(analysis).filter(
    (measure) =>
      /^(speed|run_time|pause_time)/.test(measure) && analysis.replicates.some((one) => isWide(one, measure)),
  );
  return where(
    analysis.replicates,
    (one) => wide.some((measure) => isWide(one, measure)),
    (names) =>
      `Too few runs or pauses were seen in ${names} to fix the ${listed(wide.map(nameOf))} within a factor of ${WIDE}. ` +
      "More tracks, or longer ones, would help.",
  );
}

function beyondTracks({ replicates }: Analysis): string[] {
  return (["run_time", "pause_time"] as const).flatMap((measure) =>
    where(
      replicates,
      ({ measures, data, dt, transports }) =>
        transports && Number(measures[measure]?.estimate) > dt * usualLength(data.lengths),
      (names) =>
        `In ${names}, the ${nameOf(measure)} is longer than most tracks. It rests on the assumption that the chance of a ` +
        `switch never changes${measure === "pause_time" ? ", and a long pause is hard to tell from stuck cargo" : ""}.`,
    ),
  );
}

/** Half of the increments lie in stretches at least this long. Gaps leave many short stretches that hold few. */
function usualLength(lengths: Int32Array): number {
  let left = lengths.reduce((sum, length) => sum + length) / 2;
  for (const length of lengths.toSorted()) {
    left -= length;
    if (left < 0) return length;
  }
  return 0;
}

function manyOutliers({ replicates }: Analysis): string[] {
  return where(
    replicates,
    ({ motion }) => motion.outliers > 0.045,
    (names) =>
      `In ${names}, 5% of the steps or more fit no state, and are taken for mislinks. Check the tracking. If it is ` +
      "right, the cargo moves in a way that the model lacks.",
  );
}

function unlikeImaging({ comparisons, replicates, groups }: Analysis): string[] {
  const noisier = comparisons.filter((row) => row.measure === "sigma" && differs(row)).map(({ group }) => group);
  const intervalsIn = (group: string): string =>
    [...new Set(replicates.filter((one) => one.group === group).map(({ dt }) => dt))].sort().join();
  const caution = "The model allows for that, but brief or slow runs are seen better in one than in the other.";
  return [
    noisier.length > 0 && `The position error of ${listed(noisier)} differs from that of ${groups[0]}. ${caution}`,
    new Set(groups.map(intervalsIn)).size > 1 && `The groups were imaged at different frame intervals. ${caution}`,
  ].flatMap((doubt) => doubt || []);
}

function failedChecks(examples: readonly Example[]): string[] {
  const failing = examples.filter(({ fit: { checks } }) => checks && !(checks.shape.passed && checks.memory.passed));
  if (failing.length === 0) return [];
  return [
    `The tracks of ${someOf(failing.map(({ replicate }) => replicate))} differ from the model's own by more than chance ` +
      "(see the residual checks). The model is a simplification there, and a replicate's intervals may be too narrow.",
  ];
}

function unnamedUnits({ units }: Analysis): string[] {
  const missing = [
    units.length === null && "lengths are in the files' own unit (name it as in --length-unit µm)",
    units.time === null && "times are in the unit of the frame interval (name it as in --time-unit s)",
  ].flatMap((clause) => clause || []);
  return missing.length > 0 ? [`Not every unit is stated: ${listed(missing)}.`] : [];
}
