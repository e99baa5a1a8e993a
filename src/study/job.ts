import type { Backend, Increments } from "../../kernels/backend.js";
import { VERSION } from "../common/package-info.js";
import { type DrawsListener, failedFit, fitDataset } from "../inference/fit-dataset.js";
import type { Model } from "../model/model.js";
import { Random } from "../model/random.js";
import { incrementCount } from "../model/simulate.js";
import type { Fitting, Simulation } from "../spec/spec.js";
import { saveDraws, thin } from "./draws.js";
import { FORMAT, type Store, type StoredFit, type TaskRecord } from "./store.js";
import { simulated, type Task, truthOf } from "./study.js";

/** A task, as a worker needs it. Data that are simulated are made where they are fitted. */
export interface Job extends Pick<Task, "index" | "dataset" | "address" | "key" | "featured" | "kept"> {
  readonly fitting: Fitting;
  readonly data: Simulation | Increments;
  /** The model that data which come ready were simulated from. They need no checks of its assumptions. */
  readonly truth?: Model;
}

export async function runJob(backend: Backend, job: Job, store: Pick<Store, "write">): Promise<TaskRecord> {
  const [started, handedOver] = [performance.now(), backend.handedOver];
  const { fitting, data, index, featured } = job;
  const subject = {
    kept: job.kept,
    data: "kind" in data ? simulated(data, index) : data,
    truth: "kind" in data ? truthOf(data, index) : job.truth,
    random: new Random("fit", fitting.seed, job.address),
  };
  const extras = new Map<string, Pick<StoredFit, "drawsFile" | "thinned">>();

  const keepDraws: DrawsListener = async (model, draws) => {
    extras.set(model.name, {
      drawsFile: fitting.saveDraws ? await saveDraws(store, job, model, draws) : undefined,
      thinned: featured ? thin(draws) : undefined,
    });
  };

  const likelihood = backend.load([subject.data], fitting);
  const onDraws = fitting.saveDraws || featured ? keepDraws : undefined;
  const fits = await fitDataset(likelihood, subject, fitting.models, fitting, onDraws).finally(() =>
    likelihood.release(),
  );

  return {
    format: FORMAT,
    key: job.key,
    version: VERSION,
    backend: backend.name,
    device: backend.device,
    seconds: Math.round(performance.now() - started) / 1000,
    handedOver: backend.handedOver - handedOver,
    n: subject.data.increments.length,
    fits: fits.map((fit) => ({ ...fit, ...extras.get(fit.model) })),
  };
}

export function sizeOf({ data }: Job): number {
  return "kind" in data ? incrementCount(data) : data.increments.length;
}

/** The record of a job whose worker died. */
export function failedJob(
  job: Job,
  { backend, device }: Pick<TaskRecord, "backend" | "device">,
  cause: string,
): TaskRecord {
  const fits = job.fitting.models.map((model) => failedFit(model, `its worker stopped: ${cause}`));
  const facts = { version: VERSION, backend, device, seconds: 0, handedOver: 0 };
  return { format: FORMAT, key: job.key, ...facts, n: sizeOf(job), fits };
}
