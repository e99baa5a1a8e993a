import { basename, dirname, join, parse, resolve } from "node:path";
import { type AnalysisProgress, fitAnalysis, folderNameOf, readForAnalysis } from "../analysis/analyse.js";
import { analysisFiles } from "../analysis/report/files.js";
import type { AnalysisReport } from "../analysis/report/report.js";
import type { Experiment, ExperimentSource } from "../data/experiment/read-experiment.js";
import { inFolder, type RunOptions, writeReport } from "./folder.js";
import { seenFrom, sparing } from "./input/beside.js";
import { disk } from "./input/disk.js";
import { holding } from "./store/disk-store.js";

export interface AnalysisOptions extends Pick<RunOptions, "backend" | "workers" | "signal" | "onWarning"> {
  /** The folder of results. By default one in `results/` that no other analysis has. */
  readonly out?: string;
  /** Names for the units, where the files state none. They convert nothing. */
  readonly lengthUnit?: string;
  readonly timeUnit?: string;
  /** Called once the files have been read, and once the last fit is stored. */
  readonly onRead?: (experiment: Experiment) => void;
  readonly onFitted?: () => void;
  readonly onProgress?: (progress: AnalysisProgress) => void;
}

/** Fits all that an analysis needs and is not stored yet. Then writes its tables and its page. */
export async function runAnalysis(
  source: ExperimentSource,
  options: AnalysisOptions = {},
  files = disk,
): Promise<AnalysisReport> {
  const { lengthUnit: length, timeUnit: time, onProgress, ...running } = options;
  const input = await readForAnalysis(nameOf(source), source, options.out ? sparing(files, options.out) : files, {
    length,
    time,
  });
  const { out = join("results", folderNameOf(input)) } = options;
  options.onRead?.(input.experiment);
  return holding(out, undefined, async () => {
    await inFolder({ ...running, out }, (workspace) =>
      fitAnalysis(input, workspace, onProgress, (file) => seenFrom(out, file)),
    );
    options.onFitted?.();
    return writeReport(out, analysisFiles);
  });
}

/** A sheet is usually called `samples`, so its folder says more. */
function nameOf({ files = [], samples, folder }: ExperimentSource): string {
  const stem = (path: string): string => parse(path.replace(/\.gz$/i, "")).name;
  if (samples === undefined) return files.length === 1 && !files[0].includes("*") ? stem(files[0]) : "tracks";
  return (/^samples?$/i.test(stem(samples)) && basename(dirname(resolve(folder, samples)))) || stem(samples);
}
