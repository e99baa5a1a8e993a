import type { RunRecord } from "../store/record.js";
import { cpuBackend } from "./backends.js";
import { type Job, runJob } from "./job.js";

/** What each worker thread runs. */
export default function work({ backend, job }: { backend: "simd" | "reference"; job: Job }): Promise<RunRecord[]> {
  return runJob(cpuBackend(backend), job);
}
