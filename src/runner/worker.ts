import { DeviceError } from "../../kernels/backend.js";
import type { Line } from "../../kernels/gpu/device/remote.js";
import type { RunRecord } from "../store/record.js";
import { cpuBackend } from "./backends.js";
import { type Job, runJob } from "./job.js";

export type Task = { readonly job: Job } & ({ readonly backend: "simd" | "reference" } | { readonly line: Line });

/** An error loses its class on the way from a thread, so a `DeviceError` comes back as a value. */
export type Outcome = RunRecord[] | { readonly deviceError: string };

/** What each worker thread runs. */
export default function work(task: Task): Promise<Outcome> {
  return "line" in task ? throughLine(task.line, task.job) : runJob(cpuBackend(task.backend), task.job);
}

async function throughLine(line: Line, job: Job): Promise<Outcome> {
  const { RemoteDevice } = await import("../../kernels/gpu/device/remote.js");
  const { GpuBackend } = await import("../../kernels/gpu/index.js");
  try {
    return await runJob(new GpuBackend(new RemoteDevice(line), cpuBackend("simd")), job);
  } catch (error) {
    if (error instanceof DeviceError) return { deviceError: error.message };
    throw error;
  }
}
