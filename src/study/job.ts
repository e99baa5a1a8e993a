import type { Backend, Increments } from "../../kernels/backend.js";
import { VERSION } from "../common/package-info.js";
import { fitDatasets } from "../inference/fit-datasets.js";
import type { Model } from "../model/model.js";
import { Random } from "../model/random.js";
import type { Fitting, Simulation } from "../spec/spec.js";
import { FORMAT, type StoredFit, type TaskRecord } from "./record.js";
import { simulated, type Task } from "./study.js";

/** A task, as a worker needs it. Data that are simulated are made where they are fitted. */
export interface JobItem extends Pick<Task, "index" | "dataset" | "address" | "key" | "featured"> {
  readonly data: Simulation | Increments;
  /** The model that data which come ready were simulated from. They need no checks of its assumptions. */
  readonly truth?: Model;
}

/** Tasks that share their settings, and are fitted side by side. */
export interface Job {
  readonly folder: string;
  readonly fitting: Fitting;
  readonly items: readonly JobItem[];
}

export async function runJob(backend: Backend, { folder, fitting, items }: Job): Promise<TaskRecord[]> {
  const [started, handedOver] = [performance.now(), backend.handedOver];
  const subjects = items.map(({ data, truth, index, address }) => ({
    data: "kind" in data ? simulated(data, index) : data,
    truth: "kind" in data ? data.truth : truth,
    random: new Random("fit", fitting.seed, address),
  }));
  const extras = items.map(() => new Map<string, Pick<StoredFit, "drawsFile" | "thinned">>());

  const likelihood = backend.load(
    subjects.map(({ data }) => data),
    fitting,
  );
  const results = await fitDatasets(likelihood, subjects, fitting.models, fitting, async (i, model, draws) => {
    if (!fitting.saveDraws && !items[i].featured) return;
    const { saveDraws, thin } = await import("../node/store/draws.js");
    extras[i].set(model.name, {
      drawsFile: fitting.saveDraws ? await saveDraws(folder, items[i], model, draws) : undefined,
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
