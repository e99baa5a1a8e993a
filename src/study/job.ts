import type { Backend, BackendName, Increments } from "../../kernels/backend.js";
import { VERSION } from "../common/package-info.js";
import { failedFit, fitDatasets } from "../inference/fit-datasets.js";
import type { Model } from "../model/model.js";
import { Random } from "../model/random.js";
import { incrementCount } from "../model/simulate.js";
import type { Fitting, Simulation } from "../spec/spec.js";
import { saveDraws, thin } from "./draws.js";
import { FORMAT, type Store, type StoredFit, type TaskRecord } from "./store.js";
import { simulated, type Task, truthOf } from "./study.js";

/** A task, as a worker needs it. Data that are simulated are made where they are fitted. */
export interface JobItem extends Pick<Task, "index" | "dataset" | "address" | "key" | "featured" | "kept"> {
  readonly data: Simulation | Increments;
  /** The model that data which come ready were simulated from. They need no checks of its assumptions. */
  readonly truth?: Model;
}

/** Tasks that share their settings, and are fitted side by side. */
export interface Job {
  readonly fitting: Fitting;
  readonly items: readonly JobItem[];
}

export async function runJob(
  backend: Backend,
  { fitting, items }: Job,
  store: Pick<Store, "write">,
): Promise<TaskRecord[]> {
  const [started, handedOver] = [performance.now(), backend.handedOver];
  const subjects = items.map(({ data, truth, index, address, kept }) => ({
    kept,
    data: "kind" in data ? simulated(data, index) : data,
    truth: "kind" in data ? truthOf(data, index) : truth,
    random: new Random("fit", fitting.seed, address),
  }));
  const extras = items.map(() => new Map<string, Pick<StoredFit, "drawsFile" | "thinned">>());

  const likelihood = backend.load(
    subjects.map(({ data }) => data),
    fitting,
  );
  const results = await fitDatasets(likelihood, subjects, fitting.models, fitting, async (i, model, draws) => {
    if (!fitting.saveDraws && !items[i].featured) return;
    extras[i].set(model.name, {
      drawsFile: fitting.saveDraws ? await saveDraws(store, items[i], model, draws) : undefined,
      thinned: items[i].featured ? thin(draws) : undefined,
    });
  }).finally(() => likelihood.release());

  return results.map((fits, i) => ({
    format: FORMAT,
    key: items[i].key,
    version: VERSION,
    backend: backend.name,
    device: backend.device,
    seconds: Math.round(performance.now() - started) / 1000 / items.length,
    // The count is the job's, so one record bears it.
    handedOver: i === 0 ? backend.handedOver - handedOver : 0,
    n: subjects[i].data.increments.length,
    fits: fits.map((fit) => ({ ...fit, ...extras[i].get(fit.model) })),
  }));
}

export function sizeOf({ data }: JobItem): number {
  return "kind" in data ? incrementCount(data) : data.increments.length;
}

/** The records of a job that could not be done at all. */
export function failedJob({ fitting, items }: Job, backend: BackendName, device: string, cause: string): TaskRecord[] {
  const fits = fitting.models.map((model) => failedFit(model, cause));
  const facts = { version: VERSION, backend, device, seconds: 0, handedOver: 0 };
  return items.map((item) => ({ format: FORMAT, key: item.key, ...facts, n: sizeOf(item), fits }));
}
