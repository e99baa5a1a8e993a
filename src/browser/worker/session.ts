// One analysis or study at a time, from its files to its report. The fits are made by further workers.

import { sumOver } from "../../../kernels/arrays.js";
import { fitAnalysis, folderNameOf, readForAnalysis } from "../../analysis/analyse.js";
import { analysisFrom } from "../../analysis/flags.js";
import { analysisFiles } from "../../analysis/report/files.js";
import { counted, grouped, listed } from "../../common/words.js";
import type { Files } from "../../data/files.js";
import { drawCount } from "../../inference/fit.js";
import { buildReport, studyFiles } from "../../report/build.js";
import { duration } from "../../report/format.js";
import { tableBlock } from "../../report/page/blocks.js";
import { progressText } from "../../report/progress.js";
import { comparesModels, summarise } from "../../report/summary.js";
import { frequenciesOf, frequencyTable } from "../../report/tables/frequency-table.js";
import { parseSpec } from "../../spec/load.js";
import { executorsOf, type Host } from "../../study/card/choose.js";
import { identityOf, manifestOf } from "../../study/manifest.js";
import { MemoryStore } from "../../study/memory-store.js";
import { dataWarnings, type Prepared, prepare } from "../../study/prepare.js";
import { Results } from "../../study/results.js";
import { fitStudy } from "../../study/run-study.js";
import { datasetCount, fitCount } from "../../study/study.js";
import { surrogateFitCount } from "../../study/surrogates.js";
import type { Executor, Progress, Workload, Workspace } from "../../study/workspace.js";
import { commandLine, PAGE_LIMITS, tooLarge, type Work } from "../work.js";
import { fileOf, zipOf } from "./download.js";
import { filesOf } from "./files.js";
import { hostOf } from "./host.js";

export interface News {
  /** The input has been accepted, and the earlier results are gone. */
  readonly begun?: true;
  readonly step?: string;
  readonly progress?: { readonly share: number; readonly text: string };
  /** What the fits run on. */
  readonly device?: string;
  readonly warning?: string;
  /** The markup of the frequencies so far. */
  readonly table?: string;
}

export interface Outcome {
  readonly words: string;
  readonly command: string;
  /** Absent where the work was stopped. */
  readonly report?: string;
  /** The files that can be had singly. Absent where there is nothing to download. */
  readonly files?: readonly string[];
}

type Tell = (news: News) => void;
/** Fits, and returns the step that writes the report. */
type Fitter = (workspace: Workspace) => Promise<() => Promise<unknown>>;

/** Milliseconds between news of progress, and at least between two tables. */
const [PROGRESS_INTERVAL, TABLE_INTERVAL] = [100, 500];

export class Session {
  private stopper = new AbortController();
  private held?: { readonly work: Work; readonly key: string; readonly store: MemoryStore };

  constructor(private readonly script: Blob) {}

  async run(work: Work, tell: Tell): Promise<Outcome> {
    this.stopper = new AbortController();
    const [{ signal }, started, command] = [this.stopper, performance.now(), commandLine(work)];
    const files = filesOf(work.inputs, signal);
    const seconds = (): number => Math.round(performance.now() - started) / 1000;
    const { devices, ...executors } = toldExecutors(hostOf(this.script), work, tell);
    let store: MemoryStore | undefined;
    try {
      tell({ step: work.command === "run" ? "Reading the spec" : "Reading the files" });
      const { key, fit } = await (work.command === "run"
        ? study(work, files, tell, seconds)
        : analysis(work, files, tell));
      signal.throwIfAborted();
      // The same work goes on from where it was stopped. Other work starts clean, so that its folder holds nothing else.
      store = this.held?.key === command + key ? this.held.store : new MemoryStore();
      this.held = { work: { ...work, inputs: files.used }, key: command + key, store };
      tell({ begun: true });
      const report = await fit({ ...executors, store, signal });
      await executors.close();
      tell({ step: "Checking the fits, and writing the report" });
      await report();
    } catch (error) {
      if (!signal.aborted) throw error;
      const isKept = store && store.entries.size > 0;
      const words = `Stopped.${isKept ? " What finished is kept, and the same button goes on from there." : ""}`;
      return { words, command, files: isKept && work.command === "run" ? [] : undefined };
    } finally {
      await executors.close();
    }
    const words = `Done in ${duration(seconds())}, ${devices.size > 0 ? `by ${listed([...devices])}` : "from the fits that were kept"}.`;
    const names = [...store.files.keys()].filter((name) => /^[^/]+\.(csv|html)$/.test(name));
    return { words, command, report: store.text("report.html"), files: names };
  }

  stop(): void {
    this.stopper.abort();
  }

  /** One file of the results, or else everything. */
  download(name?: string): Promise<Blob> {
    if (!this.held) throw new Error("there are no results");
    return name ? fileOf(this.held.store, name) : zipOf(this.held.work, this.held.store);
  }
}

/** The command's choice of a back end, with news of each one that is taken. */
function toldExecutors(host: Host, { backend }: Work, tell: Tell) {
  const onWarning = (warning: string): void => tell({ warning });
  const { executorFor, fallback, close } = executorsOf(host, backend ?? "auto", onWarning);
  const devices = new Set<string>();
  async function told(chosen: Executor | Promise<Executor>): Promise<Executor> {
    const executor = await chosen;
    const workers = counted(host.workers, "worker");
    const device =
      executor.backend === "gpu" ? `WebGPU, on ${executor.device}` : `SIMD, on the processor with ${workers}`;
    devices.add(device);
    tell({ device });
    return executor;
  }
  return {
    devices,
    onWarning,
    close,
    executorFor: (work: Workload) => told(executorFor(work)),
    fallback: fallback && (() => told(fallback())),
  };
}

async function analysis(work: Work, files: Files, tell: Tell): Promise<{ key: string; fit: Fitter }> {
  const { source, units } = analysisFrom({ ...work.flags, files: work.files });
  const input = await readForAnalysis(work.name, { ...source, folder: ".", place: "Analyse" }, files, units);
  const fit: Fitter = async (workspace) => {
    const watch = watcher(tell, " in this step");
    await fitAnalysis(
      input,
      workspace,
      ({ step, ...progress }) => watch(step, progress),
      (file) => `../${file}`,
    );
    return () => buildReport(workspace.store, analysisFiles);
  };
  return { key: folderNameOf(input), fit };
}

async function study(
  work: Work,
  files: Files,
  tell: Tell,
  seconds: () => number,
): Promise<{ key: string; fit: Fitter }> {
  const prepared = await prepareSpec(work, files);
  const fit: Fitter = async (workspace) => {
    const [{ store }, watch] = [workspace, watcher(tell)];
    for (const warning of dataWarnings(prepared)) tell({ warning });
    let [due, shown] = [0, Promise.resolve()];
    async function showTable(): Promise<void> {
      const began = performance.now();
      due = Infinity;
      const summary = await summarise(new Results(store), prepared.study.criteria);
      if (comparesModels(summary)) tell({ table: tableBlock(frequencyTable(frequenciesOf(summary))).source });
      // Each table reads every fit, so a long study has them more seldom.
      due = performance.now() + Math.max(TABLE_INTERVAL, 20 * (performance.now() - began));
    }
    function onProgress(progress: Progress): void {
      watch("Fitting", progress);
      if (progress.done > 0 && performance.now() > due) shown = showTable();
    }
    await fitStudy(prepared, { ...workspace, onProgress }).finally(
      () => store.entries.size > 0 && shown.then(showTable),
    );
    return () => buildReport(store, () => studyFiles(store, { wallSeconds: seconds() }));
  };
  return { key: identityOf(manifestOf(prepared.study)), fit };
}

/** Reads a study's spec and its data, and refuses one that a tab could not hold. */
export async function prepareSpec(
  { files: [origin], inputs }: Work,
  files: Files = filesOf(inputs),
): Promise<Prepared> {
  await files.named(origin, ".", origin);
  const prepared = await prepare(parseSpec((await inputs.get(origin)?.text()) ?? "", { origin }), files);
  const { study } = prepared;
  const draws = sumOver(study.conditions, ({ source, fitting }) =>
    fitting.saveDraws ? datasetCount(source) * fitting.models.length * drawCount(fitting) : 0,
  );
  const fits = fitCount(study) + surrogateFitCount(study);
  if (fits > PAGE_LIMITS.fits)
    throw tooLarge(origin, `this study has ${grouped(fits)} fits, and the page holds ${grouped(PAGE_LIMITS.fits)}`);
  if (draws > PAGE_LIMITS.draws) {
    const cause = `this study saves ${grouped(draws)} draws, and the page holds ${grouped(PAGE_LIMITS.draws)}`;
    throw tooLarge(origin, `${cause}. Take draws out of save, or have fewer datasets`);
  }
  return prepared;
}

/** Tells of each step as it begins, and of its progress now and then. */
function watcher(tell: Tell, within = ""): (step: string, progress: Progress) => void {
  let [current, began, told] = ["", 0, 0];
  return (step, progress) => {
    const [now, { done, total, reused }] = [performance.now(), progress];
    if (step !== current || done === reused) {
      [current, began, told] = [step, now, -Infinity];
      tell({ step });
    }
    if (now - told < PROGRESS_INTERVAL && done < total) return;
    told = now;
    const text = progressText(progress, (now - began) / 1000) + (done > reused && done < total ? within : "");
    tell({ progress: { share: done / total, text } });
  };
}
