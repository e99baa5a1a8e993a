import { join } from "node:path";
import { Piscina } from "piscina";
import { type BackendName, DeviceError } from "../../kernels/backend.js";
import { serve } from "../../kernels/gpu/device/remote.js";
import type { Device } from "../../kernels/gpu/device.js";
import { estimated } from "../model/model.js";
import type { Fitting } from "../spec/spec.js";
import type { Job } from "../study/job.js";
import type { TaskRecord } from "../study/record.js";
import { cpuBackend } from "./backends.js";
import { PACKAGE_ROOT } from "./package-root.js";
import type { Reply, Request } from "./worker.js";

/** Where jobs are run. */
export interface Executor {
  readonly backend: BackendName;
  readonly device: string;
  /** How many jobs to give it at once. */
  readonly concurrency: number;
  /** How many tasks of `increments` each to put in one job. */
  jobSize(fitting: Fitting, increments: number): number;
  run(job: Job): Promise<TaskRecord[]>;
  /** Ends at once, whatever is under way. */
  close(): Promise<void>;
}

const WORKER = join(PACKAGE_ROOT, "dist", "src", "node", "worker.js");

/** A thread that dies fails its job, and another takes its place. */
function poolOf(workers: number, filename: string, youngMegabytes: number): Piscina {
  // Threads start as jobs arrive, so a study of one task pays for one.
  const pool = new Piscina({
    filename,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: 60_000,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: youngMegabytes },
  });
  // The job that a dying thread held is rejected. An idle one has lost nothing.
  pool.on("error", () => {});
  return pool;
}

/** One task at a time on each worker thread. */
export function threadExecutor(backend: "simd" | "reference", workers: number, filename = WORKER): Executor {
  const pool = poolOf(workers, filename, 16);
  return {
    backend,
    device: cpuBackend(backend).device,
    // A job waits ready for each thread.
    concurrency: 2 * workers,
    jobSize: () => 1,
    run: (job) => pool.run({ backend, job } satisfies Request),
    close: () => pool.destroy(),
  };
}

/** How many tasks wait, and how many threads may work on them. */
export interface Crowd {
  readonly tasks: number;
  readonly workers: number;
}

/** Many tasks in one job, so that each dispatch is large. The workers run the fitters, and this thread holds the GPU. */
export function gpuExecutor(gpu: Device, crowd: Crowd): Executor {
  const { description, limits } = gpu;
  const pool = poolOf(crowd.workers, WORKER, 48);
  return {
    backend: "gpu",
    device: description,
    concurrency: crowd.workers,
    jobSize: (fitting, increments) => gpuJobSize(fitting, increments, crowd),
    async run(job): Promise<TaskRecord[]> {
      const { port1: served, port2: port } = new MessageChannel();
      serve(gpu, served);
      const request: Request = { job, line: { description, limits, port } };
      // The port has the web's type, for which piscina has no place.
      const reply: Reply = await pool.run(request, { transferList: [port as never] }).finally(() => served.close());
      if ("deviceError" in reply) throw new DeviceError(reply.deviceError);
      return reply;
    },
    close: () => pool.destroy(),
  };
}

/** What the datasets, parameter sets and draws of all the GPU jobs under way may take, in bytes. */
const GPU_JOBS_MEMORY = 2 ** 30;
/** A parameter set that is waiting for its answer, with its arrays. */
const QUERY_BYTES = 1500;

/** As many tasks as give every worker a job, within the memory. */
export function gpuJobSize(fitting: Fitting, increments: number, { tasks, workers }: Crowd): number {
  const { likelihood, switches, mcmc, importance, models } = fitting;
  const k = Math.max(...models.map((model) => estimated(model).length));
  const chains = mcmc ?? importance?.fallback;
  const bytes = 64 * increments + QUERY_BYTES * 64 * k + (chains ? 8 * k * chains.chains * chains.samples : 0);
  // A step of MCMC asks little of each task. Under two switches the host makes the tables, so a wide batch gains
  // nothing.
  const enough = switches === 2 && likelihood !== "positions" ? 4 : mcmc ? 256 : 64;
  return Math.max(1, Math.min(enough, Math.ceil(tasks / workers), Math.floor(GPU_JOBS_MEMORY / workers / bytes)));
}
