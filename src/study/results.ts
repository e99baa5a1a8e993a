import type { Motion } from "../../kernels/motion.js";
import { InputError } from "../common/errors.js";
import { paced } from "../common/paced.js";
import type { Dataset } from "../data/dataset.js";
import { type Criterion, criterionValue, type Score, select } from "../inference/criteria.js";
import type { FailedFit } from "../inference/fit-dataset.js";
import { type Model, motionAt } from "../model/model.js";
import { type Manifest, readManifest, studyOf } from "./manifest.js";
import type { Store, StoredFit, TaskRecord } from "./store.js";
import { type Measured, type Study, simulated, type Task, tasksOf } from "./study.js";

export interface FittedDataset {
  readonly task: Task;
  readonly record: TaskRecord;
}

/** A fit that did not fail, with what it takes to use it. */
export interface Success extends Score {
  readonly model: Model;
  readonly fit: StoredFit;
}

/** A stored study. Its records are read as they are needed, so its size does not matter. */
export class Results {
  readonly manifest: Manifest;
  readonly study: Study;
  /** One source at a time, as the tasks come in order. */
  private held?: { source: Measured; datasets: readonly Dataset[] };

  constructor(readonly store: Store) {
    const manifest = readManifest(store);
    if (!manifest)
      throw new InputError(store.placeOf(), "there is no readable manifest.json here. `vjump run` writes one.");
    this.manifest = manifest;
    this.study = studyOf(manifest);
  }

  /** The tasks that are stored, in the order of the tables. */
  async *outcomes(): AsyncGenerator<FittedDataset> {
    for await (const task of paced(tasksOf(this.study))) {
      const record = this.store.record(task.key);
      if (record) yield { task, record };
    }
  }

  async datasetOf({ condition: { source }, index }: Task): Promise<Dataset> {
    if (source.kind === "simulated") return simulated(source, index);
    if (this.held?.source !== source) this.held = { source, datasets: await this.store.datasets(source) };
    return this.held.datasets[index];
  }
}

export function fitsOf({ task, record }: FittedDataset): (Success | FailedFit)[] {
  return record.fits.map((fit, i) => {
    if (fit.status === "failed") return fit;
    const model = task.condition.fitting.models[i];
    const { estimates, logLikelihood, importance } = fit;
    return { model, fit, k: estimates.length, n: record.n, logLikelihood, logEvidence: importance?.logEvidence };
  });
}

export function successesOf(fitted: FittedDataset): Success[] {
  return fitsOf(fitted).filter((one) => "fit" in one);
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
