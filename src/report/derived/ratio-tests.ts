// The results of a spec's `tests`, from the stored fits of the datasets and their surrogates.

import { paced } from "../../common/paced.js";
import { bootstrapP, type RatioTest, ratioStatistic } from "../../inference/ratio-test.js";
import type { Results } from "../../study/results.js";
import type { TaskRecord } from "../../study/store.js";
import type { Task } from "../../study/study.js";
import { surrogatesOf, testedFits } from "../../study/surrogates.js";

/** One test on one dataset. The statistic and p are NaN where a fit to the dataset itself failed. */
export interface TestResult {
  readonly task: Task;
  readonly test: RatioTest;
  readonly statistic: number;
  readonly pValue: number;
  /** The surrogates whose two fits succeeded, those with a failed fit, and those that are not stored yet. */
  readonly replicates: number;
  readonly failed: number;
  readonly missing: number;
  /** Why the first failed. */
  readonly cause?: string;
}

export async function testResults(results: Results): Promise<TestResult[]> {
  const found: TestResult[] = [];
  if (!results.study.conditions.some(({ tests }) => tests)) return found;
  for await (const { task, record } of results.outcomes()) {
    for (const test of task.condition.tests ?? []) {
      const statistic = statisticOf(record, test);
      const simulated: number[] = [];
      let [failed, missing] = [0, 0];
      let cause: string | undefined;
      for await (const { key } of paced(Number.isNaN(statistic) ? [] : surrogatesOf(task, test))) {
        const surrogate = results.store.record(key);
        if (!surrogate) missing++;
        else if (testedFits(surrogate, test)) simulated.push(statisticOf(surrogate, test));
        else {
          failed++;
          cause ??= surrogate.fits.find((fit) => fit.status === "failed")?.cause;
        }
      }
      const pValue = bootstrapP(statistic, simulated);
      found.push({ task, test, statistic, pValue, replicates: simulated.length, failed, missing, cause });
    }
  }
  return found;
}

function statisticOf(record: TaskRecord, test: RatioTest): number {
  const fits = testedFits(record, test);
  return fits ? ratioStatistic(fits[0].logLikelihood, fits[1].logLikelihood) : Number.NaN;
}
