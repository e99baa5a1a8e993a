// What the core asks of Node or of a page: somewhere to keep fits, and something to make them.

import type { Backend, BackendName } from "../../kernels/backend.js";
import { type Job, runJob } from "./job.js";
import type { Prepared } from "./prepare.js";
import type { Store, TaskRecord } from "./store.js";

export interface Workspace {
  readonly store: Store;
  /** Is asked only when there is something to fit. Whoever gives an executor also closes it. */
  executorFor(work: Workload): Executor | Promise<Executor>;
  /** Takes over from a GPU that is lost or fails its check. Without it, that is an error. */
  fallback?(): Executor | Promise<Executor>;
  /** Stops the work. What has finished is kept. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: string) => void;
}

export interface Progress {
  /** Fits that are stored, of all those in this study or shard. `reused` were there already. */
  readonly done: number;
  readonly total: number;
  readonly reused: number;
  readonly failed: number;
  readonly backend: string;
}

/** The tasks that are waiting, as far as they bear on the choice of an executor. */
export interface Workload {
  readonly prepared: Prepared;
  readonly tasks: number;
  /** The back end of the study's oldest stored task. */
  readonly began?: BackendName;
}

/** Where jobs are done. */
export interface Executor {
  readonly backend: BackendName;
  readonly device: string;
  /** How many jobs to give it at once. */
  readonly concurrency: number;
  /** How many may be under way with this one, where that depends on their size. */
  roomBeside?(job: Job): number;
  /** Writes the job's draws to `store`. It rejects only with what would stop every later job too. */
  run(job: Job, store: Store): Promise<TaskRecord>;
  /** Ends at once, whatever is under way. */
  close(): Promise<void>;
}

/** One task at a time, on this thread. */
export function inThreadExecutor(backend: Backend): Executor {
  return {
    backend: backend.name,
    device: backend.device,
    concurrency: 1,
    run: (job, store) => runJob(backend, job, store),
    close: async () => {},
  };
}
