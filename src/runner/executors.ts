import { join } from "node:path";
import { Piscina } from "piscina";
import type { Backend, BackendName } from "../../kernels/backend.js";
import { PACKAGE_ROOT } from "../common/package-info.js";
import { estimated } from "../model/model.js";
import type { Fitting } from "../spec/spec.js";
import type { RunRecord } from "../store/record.js";
import { cpuBackend } from "./backends.js";
import { type Job, runJob } from "./job.js";

/** Where jobs are run. */
export interface Executor {
  readonly backend: BackendName;
  readonly device: string;
  /** How many jobs to give it at once. */
  readonly concurrency: number;
  /** How many runs of `increments` each to put in one job. */
  jobSize(fitting: Fitting, increments: number): number;
  run(job: Job): Promise<RunRecord[]>;
  /** Ends at once, whatever is under way. */
  close(): Promise<void>;
}

const WORKER = join(PACKAGE_ROOT, "dist", "src", "runner", "worker.js");

/** One run at a time on each worker thread. A thread that dies fails its job, and another takes its place. */
export function threadExecutor(backend: "simd" | "reference", workers: number, filename = WORKER): Executor {
  // Threads start as jobs arrive, so a study of one run pays for one.
  const pool = new Piscina({
    filename,
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: 60_000,
    recordTiming: false,
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  // The job that a dying thread held is rejected. An idle one has lost nothing.
  pool.on("error", () => {});
  return {
    backend,
    device: cpuBackend(backend).device,
    // A job waits ready for each thread.
    concurrency: 2 * workers,
    jobSize: () => 1,
    run: (job) => pool.run({ backend, job }),
    close: () => pool.destroy(),
  };
}

/** What the datasets and draws of one GPU job may take, in bytes. */
const JOB_MEMORY = 2 ** 29;

/** Many runs in one job, so that each dispatch is large. It works on the main thread, which the GPU leaves mostly idle. */
export function gpuExecutor(backend: Backend): Executor {
  return {
    backend: backend.name,
    device: backend.device,
    concurrency: 1,
    jobSize({ switches, mcmc, models }, increments): number {
      const k = Math.max(...models.map((model) => estimated(model).length));
      const bytes = 64 * increments + (mcmc ? 8 * k * mcmc.chains * mcmc.samples : 0);
      // The host builds the tables for two switches or more, so a larger batch would gain nothing.
      return Math.max(1, Math.min(switches === 1 ? 256 : 4, Math.floor(JOB_MEMORY / bytes)));
    },
    run: (job) => runJob(backend, job),
    close: async () => {},
  };
}
