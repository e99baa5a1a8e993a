import { cpuBackend } from "../../src/node/backends.js";
import { runJob } from "../../src/study/job.js";

/** In place of `chooseExecutor`, for studies so small that starting a thread would be most of their cost. */
export async function onThisThread() {
  const backend = cpuBackend("simd");
  return {
    backend: backend.name,
    device: backend.device,
    concurrency: 1,
    jobSize: () => 1,
    run: (job) => runJob(backend, job),
    close: async () => {},
  };
}
