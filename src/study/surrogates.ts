// A test's surrogates are tasks like any other, each with a key of its own. So they resume, and spread over shards.

import { digest } from "../common/digest.js";
import type { RatioTest } from "../inference/ratio-test.js";
import type { Condition } from "../spec/spec.js";
import type { StoredFit, TaskRecord } from "./store.js";
import { datasetCount, type Source, type Study, type Task } from "./study.js";

export function surrogateFitCount({ conditions }: Study): number {
  const each = ({ tests = [] }: Condition<Source>): number => tests.reduce((sum, test) => sum + 2 * test.replicates, 0);
  return conditions.reduce((sum, condition) => sum + datasetCount(condition.source) * each(condition), 0);
}

/** A key leaves out how many there are, so asking for more surrogates reuses the first. */
export function* surrogatesOf(task: Task, test: RatioTest): Generator<Task> {
  const condition = conditionFor(task.condition, test);
  for (let number = 0; number < test.replicates; number++) {
    const key = surrogateKey(task.key, test, number);
    yield { ...task, condition, address: key, key, featured: false, surrogate: { of: task, test, number } };
  }
}

/** @param tested the key of the dataset that is being tested */
export function surrogateKey(tested: string, { simpler, richer }: RatioTest, number: number): string {
  return digest(tested, [simpler, richer, number]);
}

/** A record's fits of a test's two models, if neither failed. */
export function testedFits({ fits }: TaskRecord, test: RatioTest): [simpler: StoredFit, richer: StoredFit] | undefined {
  const [simpler, richer] = [test.simpler, test.richer].map((name) => fits.find(({ model }) => model === name));
  return simpler && richer && simpler.status !== "failed" && richer.status !== "failed" ? [simpler, richer] : undefined;
}

/** Tasks share a job only if they share one object of settings. */
const conditions = new WeakMap<Condition<Source>, Map<RatioTest, Condition<Source>>>();

/** The two models alone, from as many starts as on the data, and with no posterior. */
function conditionFor(condition: Condition<Source>, test: RatioTest): Condition<Source> {
  const byTest = conditions.get(condition) ?? new Map<RatioTest, Condition<Source>>();
  const models = condition.fitting.models.filter(({ name }) => name === test.simpler || name === test.richer);
  const derived = byTest.get(test) ?? {
    ...condition,
    fitting: { ...condition.fitting, models, mcmc: undefined, importance: undefined, saveDraws: false },
    saveStates: false,
    tests: undefined,
  };
  conditions.set(condition, byTest.set(test, derived));
  return derived;
}
