// The answer in a few plain sentences. The terminal and the page both open with these.

import { counted } from "../../common/words.js";
import type { Units } from "../../data/stated-units.js";
import { capitalised, listed, percent, short } from "../../report/format.js";
import type { Analysis } from "../analysis.js";
import { hasRuns, hasStuck, type Kind, kindOf } from "../candidates.js";
import { type Comparison, differs } from "../compare.js";
import type { Measure } from "../measures.js";
import { amountOf, nameOf, needsRuns, pValueOf, shownMeasures } from "./labels.js";
import type { Subject } from "./subjects.js";

const MOTIONS: Record<Kind, string> = {
  still: "No directed transport: the cargo stays still",
  diffusing: "No directed transport: the cargo diffuses",
  "uneven-diffusion": "No directed transport: the cargo diffuses",
  undirected: "The cargo runs in no preferred direction, and pauses between runs",
  "one-way-forward": "The cargo runs forward only, and pauses between runs",
  "one-way-backward": "The cargo runs backward only, and pauses between runs",
  reversing: "The cargo runs forward and backward, and does not pause",
  "two-way": "The cargo runs forward and backward, and pauses between runs",
};

/** The same where a sign means nothing. */
const UNSIGNED_MOTIONS: Partial<Record<Kind, string>> = {
  undirected: "The cargo moves in runs, and pauses between them",
  reversing: "The cargo runs to and fro, and does not pause",
  "two-way": "The cargo runs to and fro, and pauses between runs",
};

/** The share of the time outside pauses, above which they are hardly seen. */
const STEADY = 0.98;

/** Subjects and differences that get a sentence each. The tables have the rest. */
const [MOST_SUBJECTS, MOST_DIFFERENCES] = [6, 3];

export function headlineOf({ model, directed, replicates }: Analysis): string {
  const usual = (!directed && UNSIGNED_MOTIONS[kindOf(model)]) || MOTIONS[kindOf(model)];
  // Every model of runs one way has a pause, whether or not the cargo does.
  const isSteady = replicates.every(
    ({ measures: { moving, stuck } }) =>
      Number(moving?.estimate) + (stuck?.estimate ?? 0) > STEADY && Number(moving?.estimate) > 0.5,
  );
  const motion = isSteady ? usual.replace(/pauses between .*/, "hardly ever pauses") : usual;
  return `${motion}${hasStuck(model) ? ", though some is stuck" : ""} (model ${model}).`;
}

export function findingsOf(analysis: Analysis, subjects: readonly Subject[]): string[] {
  const { groups, model, units } = analysis;
  const descriptions = subjects.slice(0, MOST_SUBJECTS).map((subject) => {
    const { name, replicates, transports } = subject;
    const sentences = hasRuns(model) && !transports ? ["No directed transport."] : describe(subject, units);
    const label = replicates.length > 1 ? `${name}, over ${counted(replicates.length, "replicate")}` : name;
    return analysis.replicates.length > 1 ? `${label}: ${sentences.join(" ")}` : sentences.join(" ");
  });
  const differences = groups.slice(1).flatMap((_, g) => differencesOf(analysis, subjects[g + 1], subjects[0]));
  return [...differences, ...descriptions, ...directionOf(analysis)];
}

function describe({ measures }: Subject, units: Units): string[] {
  const amount = (measure: Measure): string => amountOf(measure, measures[measure]?.estimate ?? Number.NaN, units);
  const runs = (noun: string, suffix: "" | "_forward" | "_backward"): string =>
    `${noun} go at ${amount(`speed${suffix}`)}, last ${amount(`run_time${suffix}`)} and cover ${amount(`run_length${suffix}`)}.`;
  const stuck = measures.stuck ? `, and ${amount("stuck")} of tracks are stuck` : "";
  if (!measures.speed) {
    const diffusion = measures.diffusion ? `Cargo diffuses at ${amount("diffusion")}${stuck}.` : [];
    return [diffusion, `Positions are measured to within about ${amount("sigma")}.`].flat();
  }
  return [
    measures.speed_forward && measures.speed_backward
      ? [runs("Forward runs", "_forward"), runs("Backward runs", "_backward")]
      : runs("Runs", ""),
    measures.pause_time ? `Pauses last ${amount("pause_time")}.` : [],
    `Cargo is moving ${amount("moving")} of the time${stuck}.`,
  ].flat();
}

function differencesOf(analysis: Analysis, group: Subject, reference: Subject): string[] {
  const pair = `${group.name} against ${reference.name}`;
  const lone = [reference, group].filter(({ replicates }) => replicates.length === 1).map(({ name }) => name);
  if (lone.length > 0) {
    return [
      `${pair}: there is no interval or test, since ${listed(lone)} ${lone.length > 1 ? "have one replicate each" : "has one replicate"}. ` +
        "Tracks in one cell are not independent, so a comparison needs two replicates or more in each group.",
    ];
  }
  // The position error is no part of the motion, and a difference in it stands among the doubts.
  const bothRun = !hasRuns(analysis.model) || (group.transports && reference.transports);
  const asked = shownMeasures(analysis).filter((measure) => measure !== "sigma" && (bothRun || !needsRuns(measure)));
  const tested = analysis.comparisons.filter(
    (row) => row.group === group.name && row.pAdjusted !== null && asked.includes(row.measure),
  );
  const found = tested.filter(differs).sort((a, b) => Number(a.pValue) - Number(b.pValue));
  if (found.length === 0) {
    return [
      `${pair}: no difference was found. The intervals of the ratios show how large a one could have been missed.`,
    ];
  }
  const names = (rows: readonly Comparison[]): string => listed(rows.map(({ measure }) => nameOf(measure)));
  const [more, alike] = [found.slice(MOST_DIFFERENCES), tested.filter((row) => !differs(row))];
  const sentences = [
    ...found.slice(0, MOST_DIFFERENCES).map((row) => differenceOf(row, group, reference, analysis.units)),
    ...(more.length > 0 ? [`They also differ in ${names(more)}.`] : []),
    ...(alike.length > 0
      ? [`No difference was found in ${alike.length > 4 ? `the other ${alike.length} measures` : names(alike)}.`]
      : []),
  ];
  return [`${pair}: ${sentences.join(" ")}`];
}

function differenceOf(row: Comparison, group: Subject, reference: Subject, units: Units): string {
  const { measure, ratio, low, high, pAdjusted } = row;
  const [name, p] = [capitalised(nameOf(measure)), `adjusted p ${pValueOf(Number(pAdjusted))}`];
  if (ratio === null) {
    const [own, other] = [group, reference].map(({ measures }) =>
      amountOf(measure, Number(measures[measure]?.estimate), units),
    );
    return `${name} is ${own} against ${other} (${p}).`;
  }
  const change =
    ratio < 1
      ? `${percent(1 - ratio)} lower`
      : ratio < 1.99
        ? `${percent(ratio - 1)} higher`
        : `${short(ratio, 2)} times as high`;
  return `${name} is ${change} (ratio ${short(ratio, 2)}, 95% interval ${short(Number(low), 2)} to ${short(Number(high), 2)}, ${p}).`;
}

function directionOf({ model, directed, oriented, files }: Analysis): string[] {
  if (!hasRuns(model)) return [];
  if (!directed) return ["Each track was measured along its own direction, so there is no forward or backward."];
  const phrases = [...new Set(files.map(({ forward }) => forward ?? "the direction of positive increments"))];
  const remedy = oriented
    ? ""
    : " To make it away from the cell body, give --origin, or origin_x and origin_y in a sample sheet.";
  return [`Forward is ${phrases.join("; or ")}.${remedy}`];
}
