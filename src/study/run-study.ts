import { availableParallelism } from "node:os";
import { join } from "node:path";
import { DeviceError } from "../../kernels/backend.js";
import { counted } from "../common/words.js";
import { type BackendChoice, chooseExecutor } from "../node/choose.js";
import { type Executor, threadExecutor } from "../node/executors.js";
import { keepDatasets } from "../node/store/datasets.js";
import { Journal, JournalWriter } from "../node/store/journal.js";
import { adoptStudy, archiveReport, readManifest } from "../node/store/manifest.js";
import { type Shard, tally, WHOLE } from "./pending.js";
import type { Prepared } from "./prepare.js";
import type { TaskRecord } from "./record.js";
import { schedule } from "./scheduler.js";
import { type Stage, stagesOf } from "./stages.js";

export interface Progress {
  /** Fits that are stored, of all those in this study or shard. `reused` were there already. */
  readonly done: number;
  readonly total: number;
  readonly reused: number;
  readonly failed: number;
  readonly backend: string;
}

export interface RunOptions {
  /** The folder of results. */
  readonly out: string;
  readonly backend?: BackendChoice;
  /** Worker threads. By default, one for each processor that this process may use. */
  readonly workers?: number;
  readonly shard?: Shard;
  /** Leaves the folder's manifest as it is. A job that has waited in a queue must not undo a later change. */
  readonly keepManifest?: boolean;
  /** Stops the study. What has finished is kept. */
  readonly signal?: AbortSignal;
  /** Called once the folder is known to be fit for use, before any task. */
  readonly onStart?: () => Promise<void>;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: string) => void;
}

/** Opens a folder's stored tasks, and refuses one of a newer format before anything is written. */
export function openJournal(folder: string): Promise<Journal> {
  readManifest(folder);
  return Journal.open(folder);
}

/** Makes the folder ready for a study's tasks: its manifest, and a copy of its measured data. */
export async function prepareFolder(
  prepared: Prepared,
  folder: string,
  unrelatedTasks: number,
  warn: (text: string) => void,
): Promise<void> {
  for (const [source, datasets] of prepared.measured) await keepDatasets(folder, source, datasets);
  const archive = await adoptStudy(folder, prepared.study);
  if (!archive || unrelatedTasks === 0) return;
  // Tables of the old settings must not stand beside the manifest of the new while it runs.
  archiveReport(folder, archive);
  warn(
    `the settings or the data have changed, so the stored fits of ${counted(unrelatedTasks, "dataset")} cannot be reused. ` +
      `Nothing is lost: the earlier study and its tables are now in ${join(folder, archive)}.`,
  );
}

/**
 * Fits and stores every task of a study, or of one shard, that is not stored yet.
 *
 * @param choose a seam for tests, which supply executors that fail
 */
export async function runPending(prepared: Prepared, options: RunOptions, choose = chooseExecutor): Promise<Progress> {
  const { study } = prepared;
  const { out: folder, backend = "auto", workers = availableParallelism(), shard = WHOLE, signal } = options;
  const { onProgress = () => {}, onWarning = () => {} } = options;
  const journal = await openJournal(folder);
  const {
    fits,
    pendingFits,
    pendingTasks: tasks,
    copies,
    unrelatedTasks,
    began,
    firstPending: first,
  } = await tally(study, journal, shard);
  const reused = fits - pendingFits;
  const progress = { done: reused, total: fits, reused, failed: 0, backend: began ?? backend };

  // A back end that is refused must leave the folder as it was.
  const chosen =
    first &&
    (await choose(backend, { prepared, first: first.surrogate?.of ?? first, tasks, workers, began }, onWarning));
  const writer = new JournalWriter(folder);

  function runStage(executor: Executor, { tasks, mayFail }: Stage): Promise<void> {
    function onRecord(record: TaskRecord): void {
      writer.append(record);
      progress.done += record.fits.length * (1 + (copies.get(record.key) ?? 0));
      if (!mayFail) progress.failed += record.fits.filter(({ status }) => status === "failed").length;
      onProgress({ ...progress });
    }
    return schedule({ prepared, folder, executor, signal, tasks, onRecord });
  }

  async function runOn(executor: Executor, stored: Journal): Promise<void> {
    progress.backend = executor.backend;
    onProgress({ ...progress });
    try {
      for (const stage of stagesOf(study, stored, shard, folder)) await runStage(executor, stage);
    } finally {
      await executor.close();
    }
  }

  try {
    if (!options.keepManifest) await prepareFolder(prepared, folder, unrelatedTasks, onWarning);
    await options.onStart?.();
    if (chosen) await runOn(chosen, journal);
  } catch (error) {
    if (!(error instanceof DeviceError) || backend !== "auto") throw error;
    onWarning(`${error.message}. The study goes on with simd.`);
    const stored = await Journal.open(folder);
    Object.assign(progress, { done: fits - (await tally(study, stored, shard)).pendingFits, failed: 0 });
    await runOn(threadExecutor("simd", workers), stored);
  } finally {
    writer.close();
  }
  return progress;
}
