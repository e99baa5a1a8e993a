import { DeviceError } from "../../kernels/backend.js";
import { counted } from "../common/words.js";
import { EarlierFits } from "./earlier-fits.js";
import type { Job } from "./job.js";
import { adoptStudy } from "./manifest.js";
import { pendingTasks, type Shard, tally, WHOLE } from "./pending.js";
import type { Prepared } from "./prepare.js";
import { jobOf, schedule } from "./scheduler.js";
import type { Store, TaskRecord } from "./store.js";
import type { Task } from "./study.js";
import { testedFits } from "./surrogates.js";
import type { Executor, Progress, Workspace } from "./workspace.js";

export interface FitStudyOptions {
  readonly shard?: Shard;
  /** Leaves the store's manifest as it is. A job that has waited in a queue must not undo a later change. */
  readonly keepManifest?: boolean;
  /** Files to write beside the manifest, by name. */
  readonly files?: Readonly<Record<string, string>>;
}

/** Makes a store ready for a study's tasks: its manifest, and a copy of its measured data. */
export async function prepareStore(
  { study, measured }: Prepared,
  { store, onWarning }: Pick<Workspace, "store" | "onWarning">,
  unrelatedTasks: number,
): Promise<void> {
  for (const [source, datasets] of measured) await store.keepDatasets(source, datasets);
  // Tables of the old settings must not stand beside the manifest of the new while it runs.
  const archive = await adoptStudy(store, study, unrelatedTasks > 0);
  if (!archive || unrelatedTasks === 0) return;
  onWarning?.(
    `the settings or the data have changed, so the stored fits of ${counted(unrelatedTasks, "dataset")} cannot be reused. ` +
      `Nothing is lost: the earlier study and its tables are now in ${store.placeOf(archive)}.`,
  );
}

/** Fits and stores every task of a study, or of one shard, that is not stored yet. */
export async function fitStudy(
  prepared: Prepared,
  workspace: Workspace,
  options: FitStudyOptions = {},
): Promise<Progress> {
  const [{ study }, { store, signal, onProgress }, { shard = WHOLE }] = [prepared, workspace, options];
  const { fits, pendingFits, firstPending: first, began, ...counts } = await tally(study, store, shard);
  const reused = fits - pendingFits;
  const progress = { done: reused, total: fits, reused, failed: 0, backend: began ?? "" };

  async function runOn(executor: Executor): Promise<void> {
    progress.backend = executor.backend;
    onProgress?.({ ...progress });
    // Surrogates are simulated from the fits to their datasets, so they wait until all of those are stored.
    for (const stage of study.conditions.some(({ tests }) => tests)
      ? [pendingDatasets, pendingSurrogates]
      : [pendingDatasets]) {
      const onRecord = (record: TaskRecord): void => {
        store.add(record);
        const made = record.fits.filter((fit) => !("keptFrom" in fit)).length;
        // A kept fit that had to be made again was counted already.
        progress.done = Math.min(fits, progress.done + made * (1 + (counts.copies.get(record.key) ?? 0)));
        // A surrogate that cannot be fitted is left out of its test, and is no failure of the study.
        if (stage === pendingDatasets)
          progress.failed += record.fits.filter(({ status }) => status === "failed").length;
        onProgress?.({ ...progress });
      };
      const jobs = jobsFor(stage(pendingTasks(study, store, shard), store), prepared, store);
      await schedule({ store, executor, signal, jobs, onRecord });
    }
  }

  // A back end that is refused must leave the store as it was.
  const work = { prepared, tasks: counts.pendingTasks, began };
  const executor = first && (await workspace.executorFor(work));
  if (!options.keepManifest) await prepareStore(prepared, workspace, counts.unrelatedTasks);
  for (const [name, text] of Object.entries(options.files ?? {})) await store.write(name, text);
  try {
    if (executor) await runOn(executor);
  } catch (error) {
    if (!(error instanceof DeviceError) || !workspace.fallback) throw error;
    const fallback = await workspace.fallback();
    workspace.onWarning?.(`${error.message}. The study goes on with ${fallback.backend}.`);
    Object.assign(progress, { done: fits - (await tally(study, store, shard)).pendingFits, failed: 0 });
    await runOn(fallback);
  }
  return progress;
}

/** A task that has nothing left to fit is stored at once. */
async function* jobsFor(tasks: AsyncIterable<Task>, prepared: Prepared, store: Store): AsyncGenerator<Job> {
  const earlier = new EarlierFits(prepared.study, store);
  for await (const task of tasks) {
    const { fits, whole } = earlier.keptFor(task);
    if (whole) store.add({ ...whole, key: task.key, fits });
    else yield jobOf(prepared, { ...task, kept: fits });
  }
}

async function* pendingDatasets(tasks: AsyncIterable<Task>): AsyncGenerator<Task> {
  for await (const task of tasks) if (!task.surrogate) yield task;
}

/** A dataset on which either model failed has no statistic to judge, and so gets no surrogates. */
async function* pendingSurrogates(tasks: AsyncIterable<Task>, store: Store): AsyncGenerator<Task> {
  for await (const task of tasks) {
    const { surrogate } = task;
    const record = surrogate && store.record(surrogate.of.key);
    const [simpler] = (record && testedFits(record, surrogate.test)) ?? [];
    if (surrogate && simpler)
      yield { ...task, surrogate: { ...surrogate, theta: simpler.estimates.map(({ mle }) => mle) } };
  }
}
