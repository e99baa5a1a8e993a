import type { Criterion } from "../inference/criteria.js";
import { writeReport } from "../report/write-report.js";
import { dataWarnings, prepare } from "../runner/prepare.js";
import { type RunOptions, runPending } from "../runner/run-study.js";
import { loadSpec } from "../spec/load.js";

import { specOf } from "./arguments.js";

export interface StudyOptions
  extends Pick<RunOptions, "out" | "backend" | "workers" | "signal" | "onProgress" | "onWarning"> {
  /** Changes to the spec, each as `key.path=value`. */
  readonly set?: readonly string[];
}

export interface SelectionCount {
  /** The sweep variables, as they were spelt. */
  readonly condition: Record<string, string>;
  readonly criterion: Criterion;
  readonly model: string;
  readonly selected: number;
  readonly datasets: number;
}

/** Does what `vjump run` does. `spec` is a path, or the spec itself. */
export async function runStudy(
  spec: string | object,
  { set, ...options }: StudyOptions,
): Promise<{ failedFits: number; selection: SelectionCount[] }> {
  const prepared = await prepare(typeof spec === "string" ? loadSpec(spec, { set }) : specOf("study", spec, set));
  for (const warning of dataWarnings(prepared)) options.onWarning?.(warning);
  await runPending(prepared, options);
  const { study, criteria, conditions, fits } = await writeReport(options.out);
  const selection = conditions.flatMap(({ condition: { values, fitting }, selection: counts }) => {
    const condition = Object.fromEntries(study.variables.map((name, v) => [name, values[v]]));
    return criteria.flatMap((criterion, c) =>
      fitting.models.map(({ name }, m) => ({
        condition,
        criterion,
        model: name,
        selected: counts.selected[c][m],
        datasets: counts.datasets[c],
      })),
    );
  });
  return { failedFits: fits.failed, selection };
}
