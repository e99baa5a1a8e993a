import type { Motion } from "../../../kernels/motion.js";
import { type Criterion, compare, EVIDENCE_CAVEAT } from "../../inference/criteria.js";
import { estimated } from "../../model/model.js";
import { meanSpeed } from "../../model/runs.js";
import { type FittedDataset, successesOf } from "../../study/results.js";
import { type Interval, Intervals, notesFor } from "../derived/intervals.js";
import { shareOfTime } from "../derived/states.js";
import type { CheckedFit } from "../detail.js";
import { type Format, fixed, formatWithin, percent, short, weightOf } from "../format.js";
import { type Dimension, parameterUnit, unitOf, withUnit } from "../units.js";
import { type Column, type Table, tableOf } from "./table.js";

/** @param weighted whether to give weights, which read as confidence in a model */
export function comparisonTable(outcome: FittedDataset, criteria: readonly Criterion[], weighted = true): Table {
  const successes = successesOf(outcome);
  const comparisons = criteria.map((criterion) => compare(criterion, successes));
  const rows = successes.map(({ model, k, logLikelihood }, m) => [
    model.name,
    String(k),
    fixed(logLikelihood, 2),
    ...comparisons.flatMap((each) => [fixed(each[m].delta, 1), ...(weighted ? [weightOf(each[m].weight)] : [])]),
  ]);
  const scores = criteria.flatMap((name) => [`Δ${name}`, ...(weighted ? ["weight"] : [])]);
  return {
    title: "The models compared",
    header: ["model", "parameters", "log-likelihood", ...scores],
    rows,
    labels: 1,
    notes: criteriaNotes(criteria),
  };
}

/** What must stand under any table that compares models by these. */
export function criteriaNotes(criteria: readonly Criterion[]): string[] {
  return criteria.includes("evidence") ? [EVIDENCE_CAVEAT] : [];
}

export function estimateTable(checked: CheckedFit): Table {
  const { model, fit, units, truth } = checked;
  const intervals = new Intervals(checked);
  const rows = estimated(model).map(({ kind }, i) => {
    const range = intervals.ofParameter(i);
    return { ...fit.estimates[i], kind, i, range, format: formatWithin(range) };
  });
  const columns: Column<(typeof rows)[number]>[] = [
    ["parameter", ({ parameter }) => parameter],
    ["unit", ({ kind }) => parameterUnit(kind, units)],
    ["truth", ({ i }) => truth && short(truth[i])],
    ["best fit", ({ mle, range, format }) => format(mle) + (range?.mark ?? "")],
    ["median", ({ posterior, format }) => posterior && format(posterior.median)],
    ["95% interval", ({ range, format }) => range && `${format(range.low)} to ${format(range.high)}`],
    ["R-hat", ({ posterior }) => (posterior?.rhat ? fixed(posterior.rhat, 3) : undefined)],
    ["ESS", ({ posterior }) => posterior && fixed(posterior.essBulk, 0)],
  ];
  const notes = notesFor(rows.map(({ range }) => range));
  return { title: `Estimates under ${model.name}`, ...tableOf(rows, columns), labels: 2, notes };
}

export function outlierTable({ model, outliers, units }: CheckedFit): Table {
  const table = tableOf(outliers, [
    ["track", ({ track }) => track],
    ["frames", ({ frame, next }) => `${frame} to ${next}`],
    [withUnit("increment", unitOf("length", units)), ({ increment }) => short(increment)],
    ["chance that it is an outlier", ({ probability }) => weightOf(probability)],
  ]);
  const notes = ["A mislinked spot gives two in a row: one out to it, and one back."];
  return { title: `Increments taken for outliers under ${model.name}`, ...table, labels: 2, notes };
}

/** What biologists quote for each state, with intervals where the fit has a posterior. */
export function stateTable(checked: CheckedFit): Table {
  const { model, motion, units, isPlanar } = checked;
  const intervals = new Intervals(checked);
  const shown: (Interval | undefined)[] = [];
  const cell = (quantity: (motion: Motion) => number, given?: Format): string => {
    const range = intervals.of(quantity);
    const format = given ?? formatWithin(range);
    shown.push(range);
    return format(quantity(motion)) + (range ? `${range.mark} (${format(range.low)} to ${format(range.high)})` : "");
  };
  const heading = (name: string, dimension: Dimension): string => withUnit(name, unitOf(dimension, units));
  const isLeft = (s: number): boolean => motion.rates[s] > 0;
  // A state's mean speed is its velocity but for the sign, unless some of its runs go the other way.
  const speed = (one: Motion, s: number): number => meanSpeed(one, s, isPlanar);
  const varies = isPlanar || motion.velocities.some((velocity, s) => speed(motion, s) > 1.01 * Math.abs(velocity));
  const table = tableOf<number>(
    [...model.states.keys()],
    [
      ["state", (s) => model.states[s]],
      [heading("velocity", "speed"), (s) => (isPlanar ? undefined : cell(({ velocities }) => velocities[s]))],
      [heading("mean speed", "speed"), (s) => (varies ? cell((one) => speed(one, s)) : undefined)],
      [heading("mean dwell time", "time"), (s) => (isLeft(s) ? cell(({ rates }) => 1 / rates[s]) : "never left")],
      [
        heading("mean run length", "length"),
        (s) => (isLeft(s) && speed(motion, s) > 0 ? cell((one) => speed(one, s) / one.rates[s]) : undefined),
      ],
      ["share of time", (s) => cell((one) => shareOfTime(one, s), percent)],
    ],
  );
  const title = `The states of ${model.name}${shown.some(Boolean) ? ", with 95% intervals" : ""}`;
  return { title, ...table, labels: 1, notes: notesFor(shown) };
}
