import { type Backend, DeviceError } from "../../kernels/backend.js";
import type { Line } from "../../kernels/gpu/device/remote.js";
import { type Job, runJob } from "../study/job.js";
import type { Store, TaskRecord } from "../study/store.js";
import { cpuBackend } from "./backends.js";
import { WriteError } from "./store/write-error.js";

/** A thread writes its own draws to `folder`, since they may be large. */
export type Request = { readonly job: Job; readonly folder: string } & (
  | { readonly backend: "simd" | "reference" }
  | { readonly line: Line }
);

/** An error loses its class on the way from a thread, so those that must stop the study come back as values. */
export type Reply = TaskRecord[] | { readonly lost: string } | { readonly unwritable: string; readonly code?: string };

/** What each worker thread runs. */
export default async function work(request: Request): Promise<Reply> {
  const write: Store["write"] = async (name, contents) =>
    new (await import("./store/disk-store.js")).DiskStore(request.folder).write(name, contents);
  try {
    const backend = "line" in request ? await throughLine(request.line) : cpuBackend(request.backend);
    return await runJob(backend, request.job, { write });
  } catch (error) {
    if (error instanceof DeviceError) return { lost: error.message };
    if (error instanceof WriteError) return { unwritable: error.path, code: error.code };
    throw error;
  }
}

async function throughLine(line: Line): Promise<Backend> {
  const { RemoteDevice } = await import("../../kernels/gpu/device/remote.js");
  const { GpuBackend } = await import("../../kernels/gpu/index.js");
  return new GpuBackend(new RemoteDevice(line), cpuBackend("simd"));
}
