import type { Motion } from "../../kernels/motion.js";
import { InputError } from "../common/errors.js";
import { paced } from "../common/paced.js";
import { type Criterion, criterionValue, type Score, select } from "../inference/criteria.js";
import { type Model, motionAt } from "../model/model.js";
import { DatasetReader } from "../node/store/datasets.js";
import { Journal } from "../node/store/journal.js";
import { type Manifest, readManifest, studyOf } from "../node/store/manifest.js";
import type { StoredFit, TaskRecord } from "./record.js";
import { type Study, type Task, tasksOf } from "./study.js";

export interface FittedDataset {
  readonly task: Task;
  readonly record: TaskRecord;
}

/** A fit that did not fail, with what it takes to use it. */
export interface Success extends Score {
  readonly model: Model;
  readonly fit: StoredFit;
}

/** A folder of results, opened for reading. Runs are read as they are needed, so its size does not matter. */
export class Results {
  readonly study: Study;
  readonly datasets: DatasetReader;

  private constructor(
    folder: string,
    readonly manifest: Manifest,
    readonly journal: Journal,
  ) {
    this.study = studyOf(manifest);
    this.datasets = new DatasetReader(folder);
  }

  static async open(folder: string): Promise<Results> {
    const manifest = readManifest(folder);
    if (!manifest) throw new InputError(folder, "there is no readable manifest.json here. `vjump run` writes one.");
    return new Results(folder, manifest, await Journal.open(folder));
  }

  /** The runs that are stored, in the order of the tables. */
  async *outcomes(): AsyncGenerator<FittedDataset> {
    for await (const task of paced(tasksOf(this.study))) {
      const record = this.journal.read(task.key);
      if (record) yield { task, record };
    }
  }
}

export function successesOf({ task, record }: FittedDataset): Success[] {
  return record.fits.flatMap((fit, i) => {
    if (fit.status === "failed") return [];
    const model = task.condition.fitting.models[i];
    const { estimates, logLikelihood, importance } = fit;
    return { model, fit, k: estimates.length, n: record.n, logLikelihood, logEvidence: importance?.logEvidence };
  });
}

export function fittedMotion({ model, fit }: Success, task: Task): Motion {
  return motionAt(
    model,
    fit.estimates.map(({ mle }) => mle),
    task.condition.fitting.dt,
  );
}

/** The models that leave a dataset without a choice by evidence, where that is asked for. */
export function withoutEvidence(successes: readonly Success[], criteria: readonly Criterion[]): string[] {
  if (!criteria.includes("evidence")) return [];
  return successes.filter(({ fit }) => fit.importance?.fellBack).map(({ model }) => model.name);
}

/** Best first. Where the criteria choose differently, the simplest of their choices leads. */
export function ranked(successes: readonly Success[], criteria: readonly Criterion[]): Success[] {
  const chosen = criteria
    .flatMap((criterion) => successes[select(criterion, successes)] ?? [])
    .sort((a, b) => a.k - b.k);
  // The evidence is not known where importance sampling fell back to MCMC. BIC approximates it.
  const ranking = criteria.find((criterion) => select(criterion, successes) >= 0) ?? "BIC";
  const value = (success: Success): number => criterionValue(ranking, success);
  return [...new Set([...chosen, ...successes.toSorted((a, b) => value(a) - value(b) || a.k - b.k)])];
}
