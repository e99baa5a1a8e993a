import { DeviceError } from "../../kernels/backend.js";
import type { Line } from "../../kernels/gpu/device/remote.js";
import { type Job, runJob } from "../study/job.js";
import type { TaskRecord } from "../study/record.js";
import { cpuBackend } from "./backends.js";

export type Request = { readonly job: Job } & ({ readonly backend: "simd" | "reference" } | { readonly line: Line });

/** An error loses its class on the way from a thread, so a `DeviceError` comes back as a value. */
export type Reply = TaskRecord[] | { readonly deviceError: string };

/** What each worker thread runs. */
export default function work(request: Request): Promise<Reply> {
  return "line" in request ? throughLine(request.line, request.job) : runJob(cpuBackend(request.backend), request.job);
}

async function throughLine(line: Line, job: Job): Promise<Reply> {
  const { RemoteDevice } = await import("../../kernels/gpu/device/remote.js");
  const { GpuBackend } = await import("../../kernels/gpu/index.js");
  try {
    return await runJob(new GpuBackend(new RemoteDevice(line), cpuBackend("simd")), job);
  } catch (error) {
    if (error instanceof DeviceError) return { deviceError: error.message };
    throw error;
  }
}
