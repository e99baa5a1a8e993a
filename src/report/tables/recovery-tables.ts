import { wilson } from "../../common/statistics.js";
import { biasInWords, modelToRecover, recoveryOf, worstBias, worstCoverage } from "../derived/trust.js";
import { formatWithin, percent, short } from "../format.js";
import type { ConditionSummary, Summary } from "../summary.js";
import type { Recovery } from "../tallies/recovery.js";
import { parameterUnit, unitsOf } from "../units.js";
import { type Column, type Table, tableOf } from "./table.js";

/** Fewer intervals than this say too little of their coverage for a percentage. */
const FEWEST_FOR_A_SHARE = 10;

const OUTSIDE =
  "‡ The estimate lies outside its interval. A central interval never reaches a bound of the prior, where an " +
  "estimate may lie, and it can miss the peak of a skewed posterior.";

interface Row extends Recovery {
  readonly of: ConditionSummary;
}

function sweepColumns<Item extends { of: ConditionSummary }>({ study, axes }: Summary): Column<Item>[] {
  return axes.map((v) => [study.variables[v], ({ of }) => of.values[v]]);
}

function isOneModel(rows: readonly Recovery[]): boolean {
  return new Set(rows.map(({ model }) => model)).size === 1;
}

function isOutside(value: number, interval: Recovery["interval"]): boolean {
  return interval !== undefined && (value < interval.low || value > interval.high);
}

function coverageCell({ coverage, covered, intervals }: Recovery): string | undefined {
  if (Number.isNaN(coverage)) return undefined;
  if (intervals < FEWEST_FOR_A_SHARE) return `${covered} of ${intervals}`;
  return `${percent(coverage)} (${wilson(covered, intervals).map(percent).join(" to ")})`;
}

/** @param every whether to list every model, and not just the one of each condition that says most */
export function recoveryTable(summary: Summary, every = true): Table {
  const rows = summary.conditions.flatMap((of) => {
    const models = every ? of.condition.fitting.models : [modelToRecover(of)];
    return models.flatMap(({ name }) => recoveryOf(of, name)).map((recovery): Row => ({ ...recovery, of }));
  });
  const names: Column<Row>[] = [
    ...sweepColumns<Row>(summary),
    ...(isOneModel(rows) ? [] : [["model", ({ model }) => model] satisfies Column<Row>]),
    ["parameter", ({ parameter }) => parameter],
    ["unit", ({ kind, of }) => parameterUnit(kind, unitsOf(of.condition.source))],
  ];
  // One dataset has an error, and an interval that holds the truth or does not. It has no bias and no coverage.
  const alone = rows.every(({ datasets }) => datasets === 1);
  const numbers: Column<Row>[] = alone
    ? [
        ["estimate", ({ mean, interval }) => formatWithin(interval)(mean) + (isOutside(mean, interval) ? "‡" : "")],
        ["error", ({ bias }) => short(bias, 2)],
        ["95% interval", ({ interval: r }) => r && [r.low, r.high].map(formatWithin(r)).join(" to ")],
        ["holds the truth", ({ coverage }) => (Number.isNaN(coverage) ? undefined : coverage > 0 ? "yes" : "no")],
      ]
    : [
        ["median", ({ spread }) => short(spread[2])],
        ["bias", ({ bias, biasError }) => short(bias, 2) + (biasError > 0 ? ` ± ${short(biasError, 2)}` : "")],
        ["RMSE", ({ rmse }) => short(rmse, 2)],
        ["coverage", coverageCell],
      ];
  const table = tableOf(rows, [
    ...names,
    ["truth", ({ truth, drawn }) => (drawn ? "drawn" : short(truth))],
    ...numbers,
  ]);
  const notes = [
    alone
      ? "One dataset cannot show bias or coverage. Raise data.datasets for those."
      : "Bias is the mean error of the best fit, ± its Monte Carlo standard error. RMSE is its root mean square error.",
    ...coverageNotes(rows, alone),
    ...(alone && rows.some(({ mean, interval }) => isOutside(mean, interval)) ? [OUTSIDE] : []),
  ];
  const title = `Recovery of the truth${isOneModel(rows) ? `, under ${rows[0].model}` : ""}`;
  return { title, ...table, labels: names.length, notes };
}

/** For a sweep too long to list: each condition's worst parameter. */
export function worstRecoveryTable(summary: Summary): Table {
  const rows = summary.conditions.flatMap((of) => {
    const { name } = modelToRecover(of);
    const recoveries = recoveryOf(of, name);
    const spreads = recoveries.filter(({ truth }) => truth).sort((a, b) => relativeRmse(b) - relativeRmse(a));
    const bias = worstBias(recoveries);
    return bias ? { of, name, recoveries, bias, widest: spreads.at(0), coverage: worstCoverage(recoveries) } : [];
  });
  type Worsts = (typeof rows)[number];
  const table = tableOf<Worsts>(rows, [
    ...sweepColumns<Worsts>(summary),
    ["model", ({ name }) => name],
    ["worst median bias", ({ bias }) => `${bias.recovery.parameter} ${biasInWords(bias)}`],
    ["worst RMSE / truth", ({ widest }) => widest && `${widest.parameter} ${percent(relativeRmse(widest))}`],
    ["worst coverage", ({ coverage: c }) => c && `${c.recovery.parameter} ${coverageCell(c.recovery)}`],
  ]);
  const all = rows.flatMap(({ recoveries }) => recoveries);
  const notes = ["recovery.csv has the bias, RMSE and coverage of every parameter.", ...coverageNotes(all, false)];
  return { title: "Recovery of the truth, at its worst", ...table, labels: table.header.length, notes };
}

function relativeRmse({ rmse, truth }: Recovery): number {
  return rmse / Math.abs(truth);
}

function coverageNotes(recoveries: readonly Recovery[], alone: boolean): string[] {
  const sampled = recoveries.filter(({ intervals }) => intervals > 0);
  if (sampled.length === 0) return ["There are no intervals, and so no coverage, under method: optimize."];
  const hasRange = sampled.some(({ intervals }) => intervals >= FEWEST_FOR_A_SHARE);
  return [
    !alone &&
      `Coverage is how many of the 95% intervals hold the truth${hasRange ? ", with that share's own 95% range" : ""}.`,
    sampled.some(({ truth, coverage }) => Number.isFinite(truth) && Number.isNaN(coverage)) &&
      "A truth on a bound of its prior is not judged, since a central interval never reaches a bound.",
  ].flatMap((note) => note || []);
}
