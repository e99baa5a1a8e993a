import { join } from "node:path";
import { Piscina } from "piscina";
import { DeviceError } from "../../kernels/backend.js";
import { messageOf } from "../common/errors.js";
import type { WorkerLine } from "../study/card/executor.js";
import type { StepReply } from "../study/card/worker.js";
import { failedJob } from "../study/job.js";
import type { TaskRecord } from "../study/store.js";
import type { Executor } from "../study/workspace.js";
import { cpuBackend } from "./backends.js";
import { PACKAGE_ROOT } from "./package-root.js";
import { WriteError } from "./store/write-error.js";
import type { Fault, Request } from "./worker.js";

const WORKER = join(PACKAGE_ROOT, "dist", "src", "node", "worker.js");

/** One task at a time on each worker thread. A thread that dies fails its job alone, and another takes its place. */
export function threadExecutor(backend: "simd" | "reference", workers: number, filename = WORKER): Executor {
  const pool = poolOf({ filename, maxThreads: workers, resourceLimits: { maxYoungGenerationSizeMb: 16 } });
  const own = { backend, device: cpuBackend(backend).device };
  return {
    ...own,
    // A job waits ready for each thread.
    concurrency: 2 * workers,
    async run(job, store) {
      const reply = await ask<TaskRecord>(pool, { job, folder: store.placeOf(), backend });
      return "stopped" in reply ? failedJob(job, own, reply.stopped) : reply;
    },
    close: () => pool.destroy(),
  };
}

/** A thread that runs fitters for the GPU. It keeps them from step to step, so it is a pool of its own. */
export function workerLine(filename = WORKER): WorkerLine {
  const resourceLimits = { maxYoungGenerationSizeMb: 48 };
  const pool = poolOf({ filename, maxThreads: 1, concurrentTasksPerWorker: 2, resourceLimits });
  return {
    step: (step, store) => ask<StepReply>(pool, { step, folder: store.placeOf() }),
    close: () => pool.destroy(),
  };
}

function poolOf(options: ConstructorParameters<typeof Piscina>[0]): Piscina {
  // Threads start as jobs arrive, so a study of one task pays for one. With a least of 0, jobs that were waiting when
  // the last thread died would wait for ever.
  const pool = new Piscina({ minThreads: 1, idleTimeout: 60_000, recordTiming: false, ...options });
  // The job that a dying thread held is rejected. An idle one has lost nothing.
  pool.on("error", () => {});
  return pool;
}

async function ask<Reply extends object>(pool: Piscina, request: Request): Promise<Reply | { stopped: string }> {
  const reply: Reply | Fault | { stopped: string } = await pool
    .run(request)
    .catch((error) => ({ stopped: messageOf(error) }));
  if ("lost" in reply) throw new DeviceError(reply.lost);
  if ("unwritable" in reply) throw new WriteError(reply.unwritable, Object.assign(new Error(), { code: reply.code }));
  return reply;
}
