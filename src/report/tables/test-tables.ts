import { groupedBy } from "../../../kernels/arrays.js";
import type { Cell } from "../../common/csv.js";
import { wilson } from "../../common/statistics.js";
import { grouped } from "../../common/words.js";
import { COLUMNS } from "../../spec/columns.js";
import type { Study } from "../../study/study.js";
import type { TestResult } from "../derived/ratio-tests.js";
import { fixed, percent, short } from "../format.js";
import { type Column, type Table, tableOf } from "./table.js";

const LEVELS = [0.1, 0.05, 0.01];

export function* testRows({ variables }: Study, results: readonly TestResult[]): Generator<readonly Cell[]> {
  yield [...variables, ...COLUMNS.tests];
  for (const { task, test, statistic, replicates, pValue } of results)
    yield [...task.condition.values, task.dataset, test.simpler, test.richer, statistic, replicates, pValue];
}

/** Each p-value where the datasets matter one by one, and how often the tests reject where they are simulated alike. */
export function testTables(study: Study, results: readonly TestResult[]): Table[] {
  const isOneOfMany = ({ task: { condition } }: TestResult): boolean =>
    condition.source.kind === "simulated" && condition.source.datasets > 1;
  const single = results.filter((result) => !isOneOfMany(result));
  return [pValueTable(study, single), rejectionTable(study, results.filter(isOneOfMany))].filter(
    ({ rows }) => rows.length > 0,
  );
}

function pValueTable({ variables }: Study, results: readonly TestResult[]): Table {
  return {
    title: "Tests of a simpler model against a richer",
    header: [...variables, "dataset", "simpler", "richer", "statistic", "replicates", "p-value"],
    rows: results.map(({ task, test, statistic, replicates, pValue }) => [
      ...[...task.condition.values, task.dataset, test.simpler, test.richer],
      ...[fixed(statistic, 2), grouped(replicates), short(pValue)],
    ]),
    labels: variables.length + 3,
    notes: [
      "The p-value is how often the richer model gains this much on data simulated from the simpler. It cannot go below 1 / (replicates + 1).",
      "A small one says that the simpler model is not enough. It does not say that the richer one is right.",
    ],
  };
}

function rejectionTable({ variables }: Study, results: readonly TestResult[]): Table {
  const groups = groupedBy(results, ({ task, test }) => JSON.stringify([task.condition.values, test]));
  const rows = Array.from(groups.values(), (group) => ({
    first: group[0],
    pValues: group.map(({ pValue }) => pValue).filter((p) => !Number.isNaN(p)),
  }));
  type Row = (typeof rows)[number];
  const rejected = ({ first, pValues }: Row, level: number): string | undefined => {
    if (pValues.length === 0 || 1 / (first.test.replicates + 1) > level) return undefined;
    const count = pValues.filter((p) => p <= level).length;
    return `${count} (${wilson(count, pValues.length).map(percent).join(" to ")})`;
  };
  const table = tableOf<Row>(rows, [
    ...variables.map((name, v): Column<Row> => [name, ({ first }) => first.task.condition.values[v]]),
    ["simpler", ({ first }) => first.test.simpler],
    ["richer", ({ first }) => first.test.richer],
    ...LEVELS.map((level): Column<Row> => [`at ${level}`, (row) => rejected(row, level)]),
    ["datasets", ({ pValues }) => grouped(pValues.length)],
  ]);
  return {
    title: "Datasets on which each test rejects the simpler model",
    ...table,
    labels: variables.length + 2,
    notes: ["A test rejects at a level if its p-value is no higher. Each count has the 95% interval of its share."],
  };
}
