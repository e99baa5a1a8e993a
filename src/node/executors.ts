import { join } from "node:path";
import { Piscina } from "piscina";
import { DeviceError } from "../../kernels/backend.js";
import { serve } from "../../kernels/gpu/device/remote.js";
import type { Device } from "../../kernels/gpu/device.js";
import { messageOf } from "../common/errors.js";
import { estimated } from "../model/model.js";
import type { Fitting } from "../spec/spec.js";
import { failedJob, type Job } from "../study/job.js";
import type { TaskRecord } from "../study/store.js";
import type { Executor } from "../study/workspace.js";
import { cpuBackend } from "./backends.js";
import { PACKAGE_ROOT } from "./package-root.js";
import { WriteError } from "./store/write-error.js";
import type { Reply, Request } from "./worker.js";

const WORKER = join(PACKAGE_ROOT, "dist", "src", "node", "worker.js");

/** How many tasks wait, and how many threads may work on them. */
export interface Crowd {
  readonly tasks: number;
  readonly workers: number;
}

/** One task at a time on each worker thread. */
export function threadExecutor(backend: "simd" | "reference", workers: number, filename = WORKER): Executor {
  const pool = poolOf(workers, filename, 16);
  const { device } = cpuBackend(backend);
  return {
    backend,
    device,
    // A job waits ready for each thread.
    concurrency: 2 * workers,
    jobSize: () => 1,
    run: (job, store) =>
      recordsOf(job, { backend, device }, pool.run({ job, folder: store.placeOf(), backend } satisfies Request)),
    close: () => pool.destroy(),
  };
}

/** Many tasks in one job, so that each dispatch is large. The workers run the fitters, and this thread holds the GPU. */
export function gpuExecutor(gpu: Device, crowd: Crowd): Executor {
  const { description, limits } = gpu;
  const pool = poolOf(crowd.workers, WORKER, 48);
  const own = { backend: "gpu", device: description } as const;
  return {
    ...own,
    concurrency: crowd.workers,
    jobSize: (fitting, increments) => gpuJobSize(fitting, increments, crowd),
    run(job, store): Promise<TaskRecord[]> {
      const { port1: served, port2: port } = new MessageChannel();
      serve(gpu, served);
      const request: Request = { job, folder: store.placeOf(), line: { description, limits, port } };
      // The port has the web's type, for which piscina has no place.
      return recordsOf(job, own, pool.run(request, { transferList: [port as never] })).finally(() => served.close());
    },
    close: () => pool.destroy(),
  };
}

function poolOf(workers: number, filename: string, youngMegabytes: number): Piscina {
  // Threads start as jobs arrive, so a study of one task pays for one. With a least of 0, jobs that were waiting when
  // the last thread died would wait for ever.
  const pool = new Piscina({
    filename,
    minThreads: 1,
    maxThreads: workers,
    idleTimeout: 60_000,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: youngMegabytes },
  });
  // The job that a dying thread held is rejected. An idle one has lost nothing.
  pool.on("error", () => {});
  return pool;
}

/** A thread that dies fails its job alone, and another takes its place. */
async function recordsOf(
  job: Job,
  { backend, device }: Pick<Executor, "backend" | "device">,
  pending: Promise<Reply>,
): Promise<TaskRecord[]> {
  const reply = await pending.catch((error) =>
    failedJob(job, backend, device, `its worker stopped: ${messageOf(error)}`),
  );
  if ("lost" in reply) throw new DeviceError(reply.lost);
  if ("unwritable" in reply) throw new WriteError(reply.unwritable, Object.assign(new Error(), { code: reply.code }));
  return reply;
}

/** What the datasets, parameter sets and draws of all the GPU jobs under way may take, in bytes. */
const GPU_JOBS_MEMORY = 2 ** 30;
/** A parameter set that is waiting for its answer, with its arrays. */
const QUERY_BYTES = 1500;

/** As many tasks as give every worker a job, within the memory. */
export function gpuJobSize(fitting: Fitting, increments: number, { tasks, workers }: Crowd): number {
  const { switches, mcmc, importance, models } = fitting;
  const k = Math.max(...models.map((model) => estimated(model).length));
  const chains = mcmc ?? importance?.fallback;
  const bytes = 64 * increments + QUERY_BYTES * 64 * k + (chains ? 8 * k * chains.chains * chains.samples : 0);
  // A step of MCMC asks little of each task. Under two switches the host makes the tables, so a wide batch gains
  // nothing.
  const enough = switches === 2 ? 4 : mcmc ? 256 : 64;
  return Math.max(1, Math.min(enough, Math.ceil(tasks / workers), Math.floor(GPU_JOBS_MEMORY / workers / bytes)));
}
