import type { Finding } from "../findings/finding.js";
import { checkStudy, checkTests } from "../findings/study.js";
import type { Criterion } from "../inference/criteria.js";
import { inFolder, type RunOptions, writeReport } from "../node/folder.js";
import { sparing } from "../node/input/beside.js";
import { disk } from "../node/input/disk.js";
import { loadSpec } from "../node/input/spec-file.js";
import { holding } from "../node/store/disk-store.js";
import { folderFor } from "../node/store/files.js";
import { studyFiles } from "../report/build.js";
import { findingsOfData } from "../report/derived/data.js";
import type { Accuracy } from "../report/tallies/accuracy.js";
import type { Recovery } from "../report/tallies/recovery.js";
import { manifestOf } from "../study/manifest.js";
import { dataWarnings, prepare } from "../study/prepare.js";
import { fitStudy } from "../study/run-study.js";
import { checkRunOptions, checkTexts, isObject, isText, specOf, wrongArgument } from "./arguments.js";

export interface StudyOptions extends Pick<RunOptions, "backend" | "workers" | "signal" | "onProgress" | "onWarning"> {
  /** The folder of results. `results/NAME` by default. */
  readonly out?: string;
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

/** A row of accuracy.csv, for a condition that has a true model. */
export interface SelectionAccuracy extends Accuracy {
  readonly condition: Record<string, string>;
  readonly criterion: Criterion;
  readonly trueModel: string;
}

/** A row of recovery.csv. What cannot be known, such as coverage without intervals, is null. */
export interface ParameterRecovery {
  readonly condition: Record<string, string>;
  readonly model: string;
  readonly parameter: string;
  readonly truth: number | null;
  readonly datasets: number;
  /** These describe the best fits, over the condition's datasets. */
  readonly mean: number | null;
  readonly median: number | null;
  readonly sd: number | null;
  readonly bias: number | null;
  readonly rmse: number | null;
  /** The share of 95% intervals that hold the truth. */
  readonly coverage: number | null;
  /** Monte Carlo standard errors. */
  readonly biasMcse: number | null;
  readonly coverageMcse: number | null;
}

/** A row of tests.csv. The statistic and p-value are null where a fit to the dataset failed. */
export interface TestOutcome {
  readonly condition: Record<string, string>;
  readonly dataset: string;
  readonly simpler: string;
  readonly richer: string;
  readonly statistic: number | null;
  /** Those whose two fits succeeded. */
  readonly replicates: number;
  readonly pValue: number | null;
}

export interface StudyResult {
  /** The folder of results. */
  readonly out: string;
  readonly failedFits: number;
  readonly selection: SelectionCount[];
  readonly accuracy: SelectionAccuracy[];
  /** Empty for measured data, which have no truth. */
  readonly recovery: ParameterRecovery[];
  /** Empty for a spec without `tests`. */
  readonly tests: TestOutcome[];
  /** The reasons to doubt the data and the study, and the first of each kind among the fits. */
  readonly findings: Finding[];
}

/** Does what `vjump run` does. `spec` is a path, the name of a bundled experiment, or the spec itself. */
export async function runStudy(spec: string | object, given: StudyOptions = {}): Promise<StudyResult> {
  if (!isText(spec) && !isObject(spec)) throw wrongArgument("runStudy: spec", "a path, a name or a spec", spec);
  checkRunOptions("runStudy", given);
  const { set = [], ...rest } = given;
  checkTexts("runStudy: set", set, 'a list such as ["data.datasets=10"]');
  const loaded = isText(spec) ? loadSpec(spec, { set }) : specOf("study", spec, set);
  const options = { ...rest, out: rest.out ?? folderFor(loaded.name) };
  const prepared = await prepare(loaded, sparing(disk, options.out));
  for (const warning of dataWarnings(prepared)) options.onWarning?.(warning);
  const report = await holding(options.out, manifestOf(prepared.study), async () => {
    await inFolder(options, (workspace) => fitStudy(prepared, workspace));
    return writeReport(options.out, studyFiles);
  });
  const { study, criteria, conditions, fits, tests: tested, broken, problems } = report;
  for (const { message } of checkTests(tested)) options.onWarning?.(message);
  const named = (values: readonly string[]): Record<string, string> =>
    Object.fromEntries(study.variables.map((name, v) => [name, values[v]]));
  const selection = conditions.flatMap(({ condition: { values, fitting }, selection: counts }) => {
    const condition = named(values);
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
  const accuracy = conditions.flatMap(({ condition: { values }, trueModel, accuracy: counts = [] }) =>
    counts.map((one, c) => ({
      condition: named(values),
      criterion: criteria[c],
      trueModel: trueModel?.name ?? "",
      ...one,
    })),
  );
  const recovery = conditions.flatMap((one) =>
    one.recovery.map((row) => recoveryRow(named(one.condition.values), row)),
  );
  const tests = tested.map(({ task, test: { simpler, richer }, statistic, replicates, pValue }) => ({
    condition: named(task.condition.values),
    dataset: task.dataset,
    simpler,
    richer,
    statistic: known(statistic),
    replicates,
    pValue: known(pValue),
  }));
  const ofFits = [...broken.values(), ...problems.values()].map(({ first }) => first);
  const findings = [...findingsOfData(study), ...ofFits, ...checkStudy(report)];
  return { out: options.out, failedFits: fits.failed, selection, accuracy, recovery, tests, findings };
}

function known(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function recoveryRow(condition: Record<string, string>, recovery: Recovery): ParameterRecovery {
  return {
    condition,
    model: recovery.model,
    parameter: recovery.parameter,
    truth: known(recovery.truth),
    datasets: recovery.datasets,
    mean: known(recovery.mean),
    median: known(recovery.spread[2]),
    sd: known(recovery.sd),
    bias: known(recovery.bias),
    rmse: known(recovery.rmse),
    coverage: known(recovery.coverage),
    biasMcse: known(recovery.biasError),
    coverageMcse: known(recovery.coverageError),
  };
}
