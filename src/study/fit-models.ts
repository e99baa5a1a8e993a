import type { Dataset } from "../data/dataset.js";
import type { FailedFit } from "../inference/fit-dataset.js";
import type { Fitting, Simulation } from "../spec/spec.js";
import { sourceOf } from "./prepare.js";
import { fitsOf, type Success } from "./results.js";
import { fitStudy } from "./run-study.js";
import { type Measured, tasksOf } from "./study.js";
import type { Progress, Workspace } from "./workspace.js";

export interface FitRequest {
  /** One dataset, or all those of a simulation. */
  readonly data: Dataset | Simulation;
  /** The models, with any starting values, and how to fit them. `fittingOf` makes one. */
  readonly fitting: Fitting;
}

export interface Fits extends Progress {
  /** [datasets][models], in the order asked for. A fit that failed has a `cause`. */
  readonly fits: (Success | FailedFit)[][];
}

/** A search asks about the same datasets round after round, and a long one takes a while to digest. */
const sources = new WeakMap<Dataset, Measured>();

/**
 * Fits models to datasets. What the store holds is not fitted again, so a search that is a function of its fits
 * retraces its steps after an interruption. The store's manifest is left as it is.
 */
export async function fitModels(requests: readonly FitRequest[], workspace: Workspace): Promise<Fits> {
  const measured = new Map<Measured, readonly Dataset[]>();
  const conditions = requests.map(({ data, fitting }) => {
    if ("kind" in data) return { values: [], source: data, fitting, saveStates: false };
    const source = sources.get(data) ?? sourceOf([{ name: "data", ...data }]);
    sources.set(data, source);
    measured.set(source, [data]);
    return { values: [], source, fitting, saveStates: false };
  });
  const study = { name: "", variables: [], criteria: [], conditions, resolved: {}, isRound: true };
  const progress = await fitStudy({ study, measured }, workspace, { keepManifest: true });
  const fits = Array.from(tasksOf(study), (task) => {
    const record = workspace.store.record(task.key);
    if (!record) throw new Error("a dataset that was fitted is not in the store");
    return fitsOf({ task, record });
  });
  return { ...progress, fits };
}
