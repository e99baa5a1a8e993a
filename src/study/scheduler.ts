import pLimit from "p-limit";
import type { Increments } from "../../kernels/backend.js";
import { stepsIn } from "../data/dataset.js";
import type { Job } from "./job.js";
import { datasetOf, type Prepared } from "./prepare.js";
import type { Store, TaskRecord } from "./store.js";
import type { Task } from "./study.js";
import type { Executor } from "./workspace.js";

export interface Schedule {
  readonly store: Store;
  readonly jobs: AsyncIterable<Job>;
  readonly executor: Executor;
  /** Takes each task as it finishes, in any order. If it throws, the schedule ends. */
  readonly onRecord: (record: TaskRecord) => void;
  readonly signal?: AbortSignal;
}

/** Feeds jobs to an executor. A lost device, or a record that cannot be kept, ends the schedule at once. */
export async function schedule({ store, jobs, executor, onRecord, signal }: Schedule): Promise<void> {
  const limit = pLimit(executor.concurrency);
  const fatal = new AbortController();
  const stopped = signal ? AbortSignal.any([signal, fatal.signal]) : fatal.signal;
  const live = new Set<Promise<void>>();
  let wake = (): void => {};
  stopped.addEventListener("abort", () => wake());

  async function perform(job: Job): Promise<void> {
    if (stopped.aborted) return;
    const record = await executor.run(job, store);
    if (!stopped.aborted) onRecord(record);
  }

  async function drainTo(size: number): Promise<void> {
    while (live.size > size && !stopped.aborted) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    stopped.throwIfAborted();
  }

  for await (const job of jobs) {
    // Jobs are made as they are needed, so that a million take no memory.
    await drainTo((executor.roomBeside?.(job) ?? 2 * executor.concurrency) - 1);
    const running: Promise<void> = limit(perform, job)
      .catch((error: unknown) => fatal.abort(error))
      .finally(() => {
        live.delete(running);
        wake();
      });
    live.add(running);
  }
  await drainTo(0);
}

export function jobOf(prepared: Prepared, task: Task): Job {
  const { condition, surrogate, ...rest } = task;
  const { source, fitting } = condition;
  const data = source.kind === "simulated" && !surrogate ? source : compact(datasetOf(prepared, task), fitting);
  return { ...rest, fitting, data, truth: fitting.models.find(({ name }) => name === surrogate?.test.simpler) };
}

/** A view of an array is sent to a thread with all of the array. */
function compact(data: Increments, { precision }: Job["fitting"]): Increments {
  return { ...stepsIn(data), lengths: data.lengths.slice(), tracks: precision && data.tracks };
}
