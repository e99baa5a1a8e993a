// What a plan may vary, and how each value changes the experiment.

import { InputError } from "../common/errors.js";
import { LIMITS } from "../common/limits.js";
import { counted, grouped, quantity } from "../common/words.js";
import { incrementCount } from "../model/simulate.js";
import type { Simulation } from "../spec/spec.js";
import type { Question, VariableName } from "./question.js";
import type { Extent } from "./search/ladder.js";
import type { Pilot } from "./source.js";

export interface Variable {
  readonly name: VariableName;
  readonly extent: Extent;
  /** For an axis or a column. */
  readonly heading: string;
  /** The changes to the spec that give it this value. */
  settings(value: number): string[];
  /** Such as `400 increments`. */
  phrase(value: number): string;
}

/** What a group has where neither the user nor a pilot says. */
const USUAL_REPLICATES = 3;
const MOST_REPLICATES = 10_000;
/** By default a search goes this many times above and below the source's own value. */
const SPAN = 100;
/** Tracks keep their duration, so a frame interval this many times shorter makes each fit as many times longer. */
const WIDEST_DT_SPAN = 1000;

export function replicatesIn({ replicates }: Question, pilot?: Pilot): number {
  return replicates ?? (pilot && pilot.replicates > 1 ? pilot.replicates : USUAL_REPLICATES);
}

export function variableOf(question: Question, simulation: Simulation, pilot?: Pilot): Variable {
  const { vary: name = question.detect ? "replicates" : pilot ? "data.tracks" : "data.increments" } = question;
  const { tracks, increments, dt } = simulation;
  const length = incrementCount(simulation) / tracks;
  const stretched = (factor: number): string => {
    const scaled = (one: number): number => Math.max(1, Math.round(one * factor));
    return `data.increments=${JSON.stringify(typeof increments === "number" ? scaled(increments) : increments.map(scaled))}`;
  };
  // Rounding may lengthen every track a little.
  const longest = Math.floor(LIMITS.increments / tracks) - (typeof increments === "number" ? 0 : 1);
  const counts = (own: number, least: number, most: number): Extent =>
    extentOf(question, { own, low: least, high: most, isWhole: true, descends: false });

  if (name === "data.increments") {
    const each = tracks > 1 ? ` in each of ${grouped(tracks)} tracks` : "";
    return {
      name,
      extent: counts(Math.round(length), 1, longest),
      heading: "increments in a track",
      settings: (value) => [stretched(value / length)],
      phrase: (value) => `${counted(value, "increment")}${each}`,
    };
  }
  if (name === "data.tracks") {
    return {
      name,
      extent: counts(tracks, 1, Math.floor(LIMITS.increments / Math.max(...[increments].flat()))),
      heading: "tracks in a dataset",
      settings: (value) => [`data.tracks=${value}`],
      phrase: (value) => counted(value, "track"),
    };
  }
  if (name === "replicates") {
    return {
      name,
      extent: counts(replicatesIn(question, pilot), question.detect ? 2 : 1, MOST_REPLICATES),
      heading: question.detect ? "replicates in each group" : "replicates",
      settings: () => [],
      phrase: (value) => `${counted(value, "replicate")}${question.detect ? " in each group" : ""}`,
    };
  }
  const duration = length * dt;
  const limits = { low: duration / Math.max(longest - 1, length), high: duration };
  const [least, most] = [Math.max(limits.low, dt / WIDEST_DT_SPAN), dt * WIDEST_DT_SPAN].map((end) =>
    Number(end.toPrecision(3)),
  );
  if (question.range?.some((end) => end < least || end > most)) {
    const cause = `beside the source's dt of ${quantity(dt)}, a frame interval must lie from ${least} to ${most}.`;
    throw new InputError(question.spelt("range"), `${cause} Narrow the range, and give it in the unit of dt.`);
  }
  return {
    name,
    extent: extentOf(question, { own: dt, ...limits, isWhole: false, descends: true }),
    heading: `frame interval${pilot?.timeUnit ? ` (${pilot.timeUnit})` : ""}`,
    settings: (value) => [`dt=${value}`, stretched(dt / value)],
    phrase: (value) => `a frame interval of ${quantity(value, pilot?.timeUnit)}`,
  };
}

/** @param possible what can be simulated at all, to which the range is cut */
function extentOf({ range, spelt }: Question, possible: Extent): Extent {
  const { own, isWhole } = possible;
  const [from, to] = range ?? [own / SPAN, own * SPAN];
  const [low, high] = [Math.max(from, possible.low), Math.min(to, possible.high)].map((end) =>
    Number(end.toPrecision(12)),
  );
  const extent = isWhole ? { ...possible, low: Math.ceil(low), high: Math.floor(high) } : { ...possible, low, high };
  if (extent.low <= extent.high) return extent;
  const allowed = `${isWhole ? "whole numbers" : "values"} from ${quantity(possible.low)} to ${quantity(possible.high)}`;
  throw new InputError(spelt("range"), `this holds none of the ${allowed} that can be simulated.`);
}
