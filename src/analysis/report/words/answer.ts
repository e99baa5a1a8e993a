// The answer in a few plain sentences. The terminal and the page both open with these.

import { counted } from "../../../common/words.js";
import type { Units } from "../../../data/stated-units.js";
import { capitalised } from "../../../report/format.js";
import type { Analysis } from "../../analysis.js";
import { hasRuns, hasStuck, isSteady, type Kind, kindOf } from "../../candidates.js";
import { TOO_LONG } from "../../estimates.js";
import { DIRECTIONS, type Measure } from "../../measures.js";
import { amountOf } from "../labels.js";
import type { Subject } from "../subjects.js";
import { differencesOf } from "./differences.js";

const MOTIONS: Record<Kind, string> = {
  still: "No directed transport: the cargo stays still",
  diffusing: "No directed transport: the cargo diffuses",
  "uneven-diffusion": "No directed transport: the cargo diffuses",
  undirected: "The cargo runs in no preferred direction, and pauses between runs",
  "one-way-forward": "The cargo runs forward only, and pauses between runs",
  "one-way-backward": "The cargo runs backward only, and pauses between runs",
  reversing: "The cargo runs forward and backward, and does not pause",
  "two-way": "The cargo runs forward and backward, and pauses between runs",
  steady: "The cargo moves steadily, and does not pause",
  "steady-forward": "The cargo moves steadily forward, and does not pause",
  "steady-backward": "The cargo moves steadily backward, and does not pause",
};

/** The same where a sign means nothing, and runs of both signs may be those of tracks that each go one way. */
const UNSIGNED_MOTIONS: Partial<Record<Kind, string>> = {
  undirected: "The cargo moves in runs, and pauses between them",
  reversing: "The cargo moves in runs, and does not pause",
  "two-way": "The cargo moves in runs, and pauses between them",
};

/** Subjects that get their own sentences. The tables have the rest. */
const MOST_SUBJECTS = 6;

export function headlineOf({ model, directed, replicates }: Analysis): string {
  const motion = (!directed && UNSIGNED_MOTIONS[kindOf(model)]) || MOTIONS[kindOf(model)];
  const others = isSteady(model) && replicates[0].measures.diffusion;
  const rest = [
    others && "the rest diffuses",
    model.includes("+free") && "diffusion switches between two rates",
    hasStuck(model) && "some is stuck",
  ];
  const clauses = rest.flatMap((clause) => (clause ? `; ${clause}` : [])).join("");
  return `${others ? motion.replace("The cargo", "Some of the cargo") : motion}${clauses.replace(/^; (some)/, ", though $1")} (model ${model}).`;
}

export function answersOf(analysis: Analysis, subjects: readonly Subject[]): string[] {
  const { groups, model, units } = analysis;
  const descriptions = subjects.slice(0, MOST_SUBJECTS).map((subject) => {
    const { name, replicates, transports } = subject;
    const motion = hasRuns(model) && !transports ? ["No directed transport."] : describe(subject, units);
    const sentences = [...motion, ...lettingGo(subject, units)];
    const label = replicates.length > 1 ? `${name}, over ${counted(replicates.length, "replicate")}` : name;
    return analysis.replicates.length > 1 ? `${label}: ${sentences.join(" ")}` : sentences.join(" ");
  });
  const differences = groups.slice(1).map((_, g) => differencesOf(analysis, subjects[g + 1], subjects[0]));
  return [...differences, ...descriptions, ...directionOf(analysis)];
}

function describe({ measures, lacks }: Subject, units: Units): string[] {
  const amount = (measure: Measure): string => {
    const { estimate = Number.NaN, note, rival } = measures[measure] ?? {};
    const other = rival ? ` (but ${amountOf(measure, rival.estimate, units)} by a model that fits about as well)` : "";
    return note === TOO_LONG ? note : amountOf(measure, estimate, units) + other;
  };
  const runs = (noun: string, suffix: "" | "_forward" | "_backward"): string => {
    const [speed, time] = [amount(`speed${suffix}`), measures[`run_time${suffix}`]];
    if (!time) return `It goes at ${speed}.`;
    if (time.note) return `${noun} go at ${speed}, and last ${amount(`run_time${suffix}`)}.`;
    return `${noun} go at ${speed}, last ${amount(`run_time${suffix}`)} and cover ${amount(`run_length${suffix}`)}.`;
  };
  const stuck = measures.stuck ? `, and ${amount("stuck")} of tracks are stuck` : "";
  if (!measures.speed) {
    const diffusion = measures.diffusion ? `Cargo diffuses at ${amount("diffusion")}${stuck}.` : [];
    return [diffusion, `Positions are measured to within about ${amount("sigma")}.`].flat();
  }
  return [
    measures.speed_forward && measures.speed_backward
      ? DIRECTIONS.map((way) =>
          way === lacks ? `There are no ${way} runs.` : runs(`${capitalised(way)} runs`, `_${way}`),
        )
      : runs("Runs", ""),
    measures.pause_time ? `Pauses last ${amount("pause_time")}.` : [],
    `Cargo is moving ${amount("moving")} of the time${stuck}.`,
  ].flat();
}

function lettingGo({ measures: { lifetime, travel } }: Subject, units: Units): string[] {
  if (!lifetime) return [];
  if (Number.isNaN(lifetime.estimate))
    return [`The lifetime is not known${lifetime.note ? `, since ${lifetime.note}` : ""}.`];
  const distance = travel && travel.estimate > 0 ? `, and travels ${amountOf("travel", travel.estimate, units)}` : "";
  return [
    `From landing to letting go, a motor stays for ${amountOf("lifetime", lifetime.estimate, units)}${distance}.`,
  ];
}

function directionOf({ model, directed, oriented, files, replicates }: Analysis): string[] {
  if (!hasRuns(model)) return [];
  if (replicates[0].data.incrementsY)
    return ["The tracks were followed in the plane, so there is no forward or backward."];
  if (!directed) return ["Each track was measured along its own direction, so there is no forward or backward."];
  const phrases = [...new Set(files.map(({ forward }) => forward ?? "the direction of positive increments"))];
  const remedy = oriented
    ? ""
    : " To make it away from the cell body, give --origin, or origin_x and origin_y in a sample sheet.";
  return [`Forward is ${phrases.join("; or ")}.${remedy}`];
}
