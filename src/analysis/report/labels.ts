// Measures and states as people read them.

import { listed } from "../../common/words.js";
import type { Units } from "../../data/stated-units.js";
import { formatWithin, percent, short } from "../../report/format.js";
import { type Dimension, unitOf } from "../../report/units.js";
import type { Analysis } from "../analysis.js";
import { kindOf, runStatesOf } from "../candidates.js";
import { sharedMeasures } from "../compare.js";
import type { Interval, Measure } from "../measures.js";
import type { Named } from "../variants.js";

const LABELS: Record<Measure, readonly [name: string, dimension: Dimension | "share"]> = {
  speed: ["speed", "speed"],
  speed_forward: ["forward speed", "speed"],
  speed_backward: ["backward speed", "speed"],
  run_time: ["run time", "time"],
  run_time_forward: ["forward run time", "time"],
  run_time_backward: ["backward run time", "time"],
  run_length: ["run length", "length"],
  run_length_forward: ["forward run length", "length"],
  run_length_backward: ["backward run length", "length"],
  pause_time: ["pause time", "time"],
  moving: ["time moving", "share"],
  moving_forward: ["time moving forward", "share"],
  moving_backward: ["time moving backward", "share"],
  stuck: ["stuck cargo", "share"],
  net_velocity: ["net velocity", "speed"],
  diffusion: ["diffusion", "diffusion"],
  sigma: ["position error", "length"],
  lifetime: ["lifetime", "time"],
  travel: ["travel", "length"],
};

export function nameOf(measure: Measure): string {
  return LABELS[measure][0];
}

export function isShare(measure: Measure): boolean {
  return LABELS[measure][1] === "share";
}

/** A share is a `fraction` in the CSV files, and a percentage where people read it. */
export function unitFor(measure: Measure, units: Units, share = "%"): string {
  const [, dimension] = LABELS[measure];
  return dimension === "share" ? share : unitOf(dimension, units);
}

/** With its trailing zeros, which say how well it is known. */
export function toDigits(value: number, digits: number): string {
  const text = value.toPrecision(digits);
  return text.includes("e") || Math.abs(value) < 1e-4 ? short(value, digits) : text;
}

/** Such as `1.50 µm/s`, `2.0 s` or `30%`. */
export function amountOf(measure: Measure, value: number, units: Units): string {
  if (isShare(measure)) return percent(value);
  return `${toDigits(value, measure.startsWith("speed") ? 3 : 2)} ${unitFor(measure, units)}`;
}

/** Such as `1.52 (1.47 to 1.58)`, with shares as percentages. */
export function intervalOf(measure: Measure, { estimate, low, high }: Interval): string {
  const scaled = (value: number): number => (isShare(measure) ? 100 * Math.min(Math.max(value, 0), 1) : value);
  const [middle, from, to] = [estimate, low, high]
    .map(scaled)
    .map(formatWithin({ low: scaled(low), high: scaled(high) }));
  return high - low > 1e-9 * Math.abs(estimate) ? `${middle} (${from} to ${to})` : short(scaled(estimate));
}

export function pValueOf(p: number): string {
  return p < 1e-4 ? "<0.0001" : short(p, 2);
}

/** Under a one-way model, a measure by direction only repeats the overall one. */
export function shownMeasures({ model, replicates }: Analysis): Measure[] {
  const isOneWay = kindOf(model).endsWith("ward");
  return sharedMeasures(replicates).filter((measure) => !(isOneWay && measure.endsWith("ward")));
}

/** [states] Where a sign means nothing, a run is neither forward nor backward. */
export function stateNames({ model, directed, replicates }: Analysis): string[] {
  const runs: readonly string[] = runStatesOf(model);
  return replicates[0].success.model.states.map((state) => (!directed && runs.includes(state) ? "run" : state));
}

/** Such as `undirected with wander and outliers`. */
export function withRefinements({ model, with: refinements }: Named): string {
  return refinements.length > 0 ? `${model} with ${listed(refinements)}` : model;
}
