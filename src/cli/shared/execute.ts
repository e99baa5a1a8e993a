import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { DeviceError } from "../../../kernels/backend.js";
import { InputError } from "../../common/errors.js";
import { counted, grouped } from "../../common/words.js";
import { cpuBackend } from "../../node/backends.js";
import { inFolder, type RunOptions, writeReport } from "../../node/folder.js";
import { forecast } from "../../node/forecast/forecast.js";
import { sparing } from "../../node/input/beside.js";
import { loadSpec } from "../../node/input/spec-file.js";
import { holding, isManifest, prepareStored, withStore } from "../../node/store/disk-store.js";
import { folderFor } from "../../node/store/files.js";
import { loadPage, studyFiles } from "../../report/build.js";
import { byteSize, duration } from "../../report/format.js";
import type { Report } from "../../report/report.js";
import { manifestOf } from "../../study/manifest.js";
import { tally, WHOLE } from "../../study/pending.js";
import { dataWarnings, type Prepared, prepare } from "../../study/prepare.js";
import { type FitStudyOptions, fitStudy } from "../../study/run-study.js";
import { printReport } from "./print-report.js";
import { RESUME } from "./stopping.js";
import { progressBar, say, warn } from "./terminal.js";
import { watchedDisk } from "./watched-disk.js";

/** Runs a study or a shard of it, with a progress bar, and then reports. */
export async function runAndReport(
  prepared: Prepared,
  options: RunOptions & FitStudyOptions,
  inWords = false,
): Promise<void> {
  const { out, shard } = options;
  const started = performance.now();
  for (const warning of dataWarnings(prepared)) warn(warning);
  const isShard = shard !== undefined && shard.count > 1;
  // Once the workers are busy. A fault in loading shows when the page is written.
  if (!isShard) setTimeout(() => loadPage().catch(() => {}), 500).unref();
  async function work(): Promise<Report | undefined> {
    const watched = { ...options, onProgress: progressBar() };
    const { done, reused, failed } = await inFolder(watched, (workspace) => fitStudy(prepared, workspace, options));
    if (failed > 0) process.exitCode = 1;
    if (reused > 0) say(`${grouped(reused)} of ${counted(done, "fit")} were already stored.`);
    if (isShard) {
      say(
        `Shard ${shard.index}/${shard.count} is done${failed > 0 ? `, but ${counted(failed, "fit")} failed` : ""}. When all are, run: vjump report ${out}`,
      );
      return undefined;
    }
    const wallSeconds = done > reused ? Math.round(performance.now() - started) / 1000 : undefined;
    return writeReport(out, (store) => studyFiles(store, { wallSeconds }));
  }
  try {
    // A shard that leaves the manifest alone only adds fits, which can mislead no other command.
    const report = await (options.keepManifest ? work() : holding(out, manifestOf(prepared.study), work));
    if (report) printReport(report, out, inWords);
  } catch (error) {
    throw error instanceof DeviceError ? new DeviceError(`${error.message}. ${RESUME}`) : error;
  }
}

/** What `--dry-run` prints. */
export async function printForecast(
  prepared: Prepared,
  { out, backend, workers = availableParallelism(), shard = WHOLE }: RunOptions & FitStudyOptions,
): Promise<void> {
  for (const warning of dataWarnings(prepared)) warn(warning);
  // A GPU's speed depends on the size of its batches, which one dataset cannot show.
  const timed = cpuBackend(backend === "reference" ? backend : "simd");
  const [counts, { fitSeconds, reportSeconds, bytes }] = await withStore(
    out,
    async (store) =>
      [await tally(prepared.study, store, shard), await forecast(prepared, store, shard, timed)] as const,
  );
  // A shard writes no report.
  const alone = shard.count > 1 ? 0 : reportSeconds;
  const threads = Math.max(1, Math.min(workers, counts.pendingTasks));
  const lines = [
    `${prepared.study.name}: ${counts.fits} fits in ${counted(prepared.study.conditions.length, "condition")}, ${counts.pendingFits} still to do`,
    `time: about ${duration(fitSeconds / threads + alone)} on ${counted(threads, "worker")} (${duration(fitSeconds + alone)} of CPU time, on ${timed.name})`,
    `disk: about ${byteSize(bytes)} in ${out}`,
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
}

export interface Opened {
  readonly prepared: Prepared;
  readonly out: string;
  /** It came from a manifest, not a spec. */
  readonly stored: boolean;
}

/** @param shared whether `out` is to hold a folder for each of several specs */
export async function openStudy(
  path: string,
  set: string[],
  out: string | undefined,
  shared: boolean,
): Promise<Opened> {
  if (!isManifest(path)) {
    const spec = loadSpec(path, { set });
    const folder = out && !shared ? out : folderFor(spec.name, out);
    return { prepared: await prepare(spec, sparing(watchedDisk, folder)), out: folder, stored: false };
  }
  if (set.length > 0)
    throw new InputError("--set", `${path} is a stored study, which cannot be changed. Run its spec instead.`);
  const folder = out ?? (existsSync(join(dirname(path), "store")) ? dirname(path) : undefined);
  if (!folder) throw new InputError(path, "a stored study needs --out, to name the folder that it belongs to.");
  return { prepared: await prepareStored(path, folder), out: folder, stored: true };
}
