import { wilson } from "../../common/statistics.js";
import { grouped } from "../../common/words.js";
import type { Conclusion } from "../../report/conclusion.js";
import { percent } from "../../report/format.js";
import type { Table } from "../../report/tables/table.js";
import type { Found } from "../search/search.js";
import type { Variable } from "../variables.js";

/** All that a plan's table, page and sentences are made from. */
export interface Plan extends Found {
  readonly name: string;
  readonly variable: Pick<Variable, "name" | "heading" | "extent">;
  readonly power: number;
  readonly conclusion: Conclusion;
  readonly fits: { readonly total: number; readonly reused: number };
}

/** A row of plan.csv. */
export interface PlanRow {
  readonly value: number;
  /** The experiments that were simulated at this value. */
  readonly datasets: number;
  readonly successes: number;
  /** The share that succeeded, and its 95% Wilson interval. */
  readonly frequency: number;
  readonly low: number;
  readonly high: number;
  readonly chosen: boolean;
}

export function rowsOf({ points, answer }: Found): PlanRow[] {
  return points.map(({ value, datasets, successes }) => {
    const [low, high] = wilson(successes, datasets);
    return { value, datasets, successes, frequency: successes / datasets, low, high, chosen: value === answer?.value };
  });
}

export function planTable(plan: Plan): Table {
  return {
    title: "Simulated experiments that succeed",
    header: [plan.variable.heading, "experiments", "succeed", "95% interval", ""],
    rows: rowsOf(plan).map(({ value, datasets, frequency, low, high, chosen }) => [
      valueText(value),
      grouped(datasets),
      percent(frequency),
      `${percent(low)} to ${percent(high)}`,
      chosen ? "chosen" : "",
    ]),
    labels: 0,
  };
}

export function valueText(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 7 });
}
