import pLimit from "p-limit";
import type { Increments } from "../../kernels/backend.js";
import { stepsIn } from "../data/dataset.js";
import { type Job, type JobItem, sizeOf } from "./job.js";
import { datasetOf, type Prepared } from "./prepare.js";
import type { Store, TaskRecord } from "./store.js";
import type { Task } from "./study.js";
import type { Executor } from "./workspace.js";

export interface Schedule {
  readonly prepared: Prepared;
  readonly store: Store;
  readonly tasks: AsyncIterable<Task>;
  readonly executor: Executor;
  /** Takes each task as it finishes, in any order. If it throws, the schedule ends. */
  readonly onRecord: (record: TaskRecord) => void;
  readonly signal?: AbortSignal;
}

/** Feeds tasks to an executor. A lost device, or a record that cannot be kept, ends the schedule at once. */
export async function schedule({ prepared, store, tasks, executor, onRecord, signal }: Schedule): Promise<void> {
  const limit = pLimit(executor.concurrency);
  const fatal = new AbortController();
  const stopped = signal ? AbortSignal.any([signal, fatal.signal]) : fatal.signal;
  const live = new Set<Promise<void>>();
  let wake = (): void => {};
  stopped.addEventListener("abort", () => wake());

  async function perform(job: Job): Promise<void> {
    if (stopped.aborted) return;
    const records = await executor.run(job, store);
    for (const record of stopped.aborted ? [] : records) onRecord(record);
  }

  async function drainTo(size: number): Promise<void> {
    while (live.size > size && !stopped.aborted) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    stopped.throwIfAborted();
  }

  for await (const job of jobsOf(prepared, tasks, executor)) {
    const running: Promise<void> = limit(perform, job)
      .catch((error: unknown) => fatal.abort(error))
      .finally(() => {
        live.delete(running);
        wake();
      });
    live.add(running);
    // Jobs are made as they are needed, so that a million take no memory.
    await drainTo(2 * executor.concurrency);
  }
  await drainTo(0);
}

async function* jobsOf(prepared: Prepared, tasks: AsyncIterable<Task>, executor: Executor): AsyncGenerator<Job> {
  let job: (Job & { items: JobItem[] }) | undefined;
  let longest = 0;
  for await (const task of tasks) {
    const { condition, surrogate, ...rest } = task;
    const { source, fitting } = condition;
    const data = source.kind === "simulated" && !surrogate ? source : compact(datasetOf(prepared, task), fitting);
    const item = { ...rest, data, truth: fitting.models.find(({ name }) => name === surrogate?.test.simpler) };
    if (
      job &&
      (job.fitting !== fitting || job.items.length >= executor.jobSize(fitting, Math.max(longest, sizeOf(item))))
    ) {
      yield job;
      [job, longest] = [undefined, 0];
    }
    job ??= { fitting, items: [] };
    job.items.push(item);
    longest = Math.max(longest, sizeOf(item));
  }
  if (job) yield job;
}

/** A view of an array is sent to a thread with all of the array. */
function compact(data: Increments, { precision }: Job["fitting"]): Increments {
  return { ...stepsIn(data), lengths: data.lengths.slice(), tracks: precision && data.tracks };
}
