import { DeviceError } from "../../kernels/backend.js";
import type { CardWorker, StepReply, StepRequest } from "../study/card/worker.js";
import { type Job, runJob } from "../study/job.js";
import type { Store, TaskRecord } from "../study/store.js";
import { cpuBackend } from "./backends.js";
import { WriteError } from "./store/write-error.js";

/** A thread writes its own draws to `folder`, since they may be large. */
export type Request = { readonly folder: string } & (
  | { readonly job: Job; readonly backend: "simd" | "reference" }
  | { readonly step: StepRequest }
);

/** An error loses its class on the way from a thread, so those that must stop the study come back as values. */
export type Fault = { readonly lost: string } | { readonly unwritable: string; readonly code?: string };

let forCard: Promise<CardWorker> | undefined;

/** What each worker thread runs. */
export default async function work(request: Request): Promise<TaskRecord | StepReply | Fault> {
  const write: Store["write"] = async (name, contents) =>
    new (await import("./store/disk-store.js")).DiskStore(request.folder).write(name, contents);
  try {
    if ("job" in request) return await runJob(cpuBackend(request.backend), request.job, { write });
    forCard ??= openCardWorker();
    return await (await forCard).step(request.step, { write });
  } catch (error) {
    if (error instanceof DeviceError) return { lost: error.message };
    if (error instanceof WriteError) return { unwritable: error.path, code: error.code };
    throw error;
  }
}

async function openCardWorker(): Promise<CardWorker> {
  const { CardWorker } = await import("../study/card/worker.js");
  return new CardWorker(cpuBackend("simd"));
}
