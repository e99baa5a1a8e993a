// Tracks in one cell are not independent, so groups are described and compared over their replicates.

import { mean, variance } from "../common/statistics.js";
import { studentCritical, studentTwoSided } from "../common/student.js";
import { type Interval, MEASURES, type Measure, type Measures } from "./measures.js";

/** The adjusted p-value below which two groups are said to differ. */
export const LEVEL = 0.05;

/** One replicate's estimates. */
export interface Observation {
  readonly group: string;
  readonly measures: Measures<Pick<Interval, "estimate" | "note">>;
}

/** A row of comparison.csv. What cannot be given is null. */
export interface Comparison {
  readonly measure: Measure;
  readonly group: string;
  readonly reference: string;
  /** Those that have the measure. */
  readonly replicates: number;
  readonly referenceReplicates: number;
  /** The group's geometric mean over the reference's, and its 95% interval. */
  readonly ratio: number | null;
  readonly low: number | null;
  readonly high: number | null;
  readonly pValue: number | null;
  /** By Holm's method, over the tests that differ. */
  readonly pAdjusted: number | null;
  /** Why the row is no test of its own. Absent where it is one. */
  readonly note?: string;
}

/** Compares each other group with the first, in every measure of the model, among the replicates that have it. */
export function compareGroups(observations: readonly Observation[], groups: readonly string[]): Comparison[] {
  const [reference, ...others] = groups;
  // Two measures with the same values, as `speed` and `speed_forward` are in a one-way model, make one test.
  const tests = new Map<string, { measure: Measure; p: number }>();
  const rows = sharedMeasures(observations).flatMap((measure) => {
    const scale = scaleOf(observations, measure);
    const valuesIn = (group: string): number[] => estimatesOf(observations, measure, group).map(scale.to);
    const varies = new Set(estimatesOf(observations, measure)).size > 1;
    return others.map((group) => {
      const [values, baseline] = [valuesIn(group), valuesIn(reference)];
      const { estimate, low, high, p } = welch(values, baseline);
      const ratio = (log: number): number | null => (varies && scale === LOGS ? known(Math.exp(log)) : null);
      const sizes = { replicates: values.length, referenceReplicates: baseline.length };
      const ratios = { ratio: ratio(estimate), low: ratio(low), high: ratio(high) };
      const pValue = varies ? known(p) : null;
      const key = JSON.stringify([group, values, baseline]);
      const twin = tests.get(key);
      if (pValue !== null && !twin) tests.set(key, { measure, p });
      const note = twin
        ? `the same test as ${twin.measure}`
        : pValue === null && whyUntested(observations, measure, [group, reference]);
      return { key, row: { measure, group, reference, ...sizes, ...ratios, pValue, ...(note && { note }) } };
    });
  });
  const adjusted = holm(Array.from(tests.values(), ({ p }) => p));
  const keys = [...tests.keys()];
  return rows.map(({ key, row }) => ({ ...row, pAdjusted: adjusted[keys.indexOf(key)] ?? null }));
}

function whyUntested(observations: readonly Observation[], measure: Measure, groups: readonly string[]): string {
  const short = groups.filter((group) => estimatesOf(observations, measure, group).length < 2);
  const causes = short.map((group) => {
    const blank = observations.find((one) => one.group === group && one.measures[measure]?.note);
    return `${blank?.measures[measure]?.note ?? "one replicate"} in ${group}`;
  });
  return causes.join("; ") || "the replicates do not differ";
}

export function differs({ pAdjusted }: Comparison): boolean {
  return pAdjusted !== null && pAdjusted < LEVEL;
}

export function sharedMeasures(observations: readonly Observation[]): Measure[] {
  return MEASURES.filter((measure) => observations.every(({ measures }) => measures[measure]));
}

/** A group's mean on the scale on which it is compared, with Student's interval. Too few replicates give NaN. */
export function groupMean(observations: readonly Observation[], measure: Measure, group: string): Interval {
  const { to, from } = scaleOf(observations, measure);
  const values = estimatesOf(observations, measure, group).map(to);
  const { length } = values;
  const margin = length > 1 ? studentCritical(length - 1) * Math.sqrt(variance(values) / length) : Number.NaN;
  const [low, estimate, high] = [-margin, 0, margin].map((offset) => from(mean(values) + offset));
  return { estimate, low, high };
}

/** The difference of two means by Welch's t. Its interval and p are NaN with one value on a side, or no scatter. */
export function welch(values: readonly number[], baseline: readonly number[]): Interval & { readonly p: number } {
  const estimate = mean(values) - mean(baseline);
  const [a, b] = [values, baseline].map((some) => variance(some) / some.length);
  if (!(a + b > 0)) return { estimate, low: Number.NaN, high: Number.NaN, p: Number.NaN };
  const error = Math.sqrt(a + b);
  const freedom = 1 / ((a / (a + b)) ** 2 / (values.length - 1) + (b / (a + b)) ** 2 / (baseline.length - 1));
  const margin = studentCritical(freedom) * error;
  return { estimate, low: estimate - margin, high: estimate + margin, p: studentTwoSided(estimate / error, freedom) };
}

/** Holm's step-down adjustment. */
export function holm(pValues: readonly number[]): number[] {
  const ascending = pValues.toSorted((a, b) => a - b);
  const scaled = ascending.map((p, rank) => Math.min(1, (ascending.length - rank) * p));
  return pValues.map((p) => Math.max(...scaled.slice(0, ascending.indexOf(p) + 1)));
}

const LOGS = { to: Math.log, from: Math.exp };
const AS_IT_IS = { to: (value: number) => value, from: (value: number) => value };

function scaleOf(observations: readonly Observation[], measure: Measure): typeof LOGS {
  return measure !== "net_velocity" && estimatesOf(observations, measure).every((x) => x > 0) ? LOGS : AS_IT_IS;
}

/** @param group all of them, if left out */
function estimatesOf(observations: readonly Observation[], measure: Measure, group?: string): number[] {
  const members = observations.filter((one) => group === undefined || one.group === group);
  return members.map(({ measures }) => measures[measure]?.estimate ?? Number.NaN).filter(Number.isFinite);
}

function known(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
