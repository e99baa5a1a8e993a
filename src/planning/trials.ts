import { digest } from "../common/digest.js";
import { Batches } from "../node/batches.js";
import type { chooseExecutor } from "../node/choose.js";
import { Journal } from "../node/store/journal.js";
import type { Condition, Simulation } from "../spec/spec.js";
import { type Success, successesOf } from "../study/results.js";
import type { RunOptions } from "../study/run-study.js";
import { type Study, tasksOf } from "../study/study.js";

export type TrialOptions = Pick<RunOptions, "out" | "backend" | "workers" | "signal" | "onProgress" | "onWarning">;

/** One simulated dataset's fits, or why one of them failed. */
export type Trial = readonly Success[] | { readonly cause: string };

export function succeeded(trial: Trial): trial is readonly Success[] {
  return Array.isArray(trial);
}

/** Simulates and fits datasets as a search asks for them, on the scheduler and the store of any study. */
export class Trials {
  /** Fits that were asked for, and those of them that the store had already. */
  readonly fits = { total: 0, reused: 0 };
  private readonly known = new Map<string, { condition: Condition<Simulation>; trials: Trial[] }>();
  private readonly batches: Batches;

  /** @param choose a seam for tests */
  constructor(
    private readonly options: TrialOptions,
    choose?: typeof chooseExecutor,
  ) {
    this.batches = new Batches(choose);
  }

  /** Every condition that was run, with as many datasets as it had. */
  get conditions(): Condition<Simulation>[] {
    return [...this.known.values()].map(({ condition }) => condition);
  }

  get all(): Trial[] {
    return [...this.known.values()].flatMap(({ trials }) => trials);
  }

  /** The first `count` datasets of a condition. */
  async of(given: Condition<Simulation>, count: number): Promise<Trial[]> {
    const key = digest({ ...given.source, datasets: 0 }, given.fitting);
    const earlier = this.known.get(key)?.trials ?? [];
    if (earlier.length >= count) return earlier.slice(0, count);

    const condition = { ...given, source: { ...given.source, datasets: count } };
    const study = { name: "plan", variables: [], criteria: [], conditions: [condition], resolved: {} };
    const { done, reused } = await this.batches.run(
      { study, measured: new Map() },
      { ...this.options, keepManifest: true },
    );
    const models = condition.fitting.models.length;
    this.fits.total += done - earlier.length * models;
    this.fits.reused += reused - earlier.filter(succeeded).length * models;
    const trials = await this.read(study);
    this.known.set(key, { condition, trials });
    return trials;
  }

  close(): Promise<void> {
    return this.batches.close();
  }

  private async read(study: Study): Promise<Trial[]> {
    const journal = await Journal.open(this.options.out);
    try {
      return Array.from(tasksOf(study), (task) => {
        const record = journal.read(task.key);
        if (!record) throw new Error("a dataset that was fitted is not in the store");
        const failed = record.fits.find((fit) => fit.status === "failed");
        return failed ? { cause: failed.cause } : successesOf({ task, record });
      });
    } finally {
      journal.close();
    }
  }
}
