import type { Candidate } from "../analysis/candidates.js";
import type { Comparison } from "../analysis/compare.js";
import type { MotionRow } from "../analysis/report/rows.js";
import type { Trial } from "../analysis/search/trials.js";
import type { ExperimentSource } from "../data/experiment/read-experiment.js";
import type { ReadOptions } from "../data/options.js";
import type { Finding } from "../findings/finding.js";
import type { AnalysisOptions } from "../node/analyse.js";
import type { RunOptions } from "../node/folder.js";
import type { Measurement } from "../spec/spec.js";
import { checkRunOptions, checkTexts, isObject, isText, specOf, wrongArgument } from "./arguments.js";

/** Paths or glob patterns, or else a sample sheet that names the files. All are relative to the working folder. */
export type AnalyseSource = string | readonly string[] | { readonly samples: string };

export interface AnalyseOptions
  extends ReadOptions,
    Pick<ExperimentSource, "exposure" | "ends">,
    Omit<AnalysisOptions, "onRead" | "onFitted"> {}

export interface AnalyseResult {
  /** The folder of the tables and the page. */
  readonly out: string;
  readonly model: Candidate;
  /** What the terminal opens with. `unsuited` has the signs that the rest may be wrong. */
  readonly answer: {
    readonly unsuited: readonly string[];
    readonly headline: string;
    readonly findings: readonly string[];
    readonly doubts: readonly string[];
  };
  /** The answer's `unsuited` and `doubts`, as data. */
  readonly findings: readonly Finding[];
  /** The rows of motion.csv, comparison.csv and models.csv. */
  readonly motion: readonly MotionRow[];
  readonly comparison: readonly Comparison[];
  readonly models: readonly Trial[];
}

/** Does what `vjump analyse` does. */
export async function analyse(source: AnalyseSource, options: AnalyseOptions = {}): Promise<AnalyseResult> {
  const named = "a path, a list of paths, or { samples: path }";
  const given = isObject(source) ? { samples: source.samples as string } : { files: [source].flat() };
  checkTexts("analyse: source", given.files ?? [given.samples], named);
  checkRunOptions("analyse", options as Partial<RunOptions>);
  const { out, backend, workers, signal, onProgress, onWarning, lengthUnit, timeUnit, dt, exposure, ends, ...keys } =
    options;
  if (exposure !== undefined && !(typeof exposure === "number" && exposure >= 0 && exposure <= 1))
    throw wrongArgument("analyse: exposure", "a share of dt, from 0 to 1", exposure);
  if (ends !== undefined && ends !== "detach") throw wrongArgument("analyse: ends", '"detach"', ends);
  for (const [key, unit] of Object.entries({ lengthUnit, timeUnit })) {
    if (unit !== undefined && !isText(unit)) throw wrongArgument(`analyse: ${key}`, "the name of a unit", unit);
  }
  if ("per" in keys) throw wrongArgument("analyse: per", "nothing", keys.per, "A sample sheet says what is pooled.");
  const { source: reading } = specOf("analyse", { dt: dt ?? 1, data: { ...keys, files: "none" } }).conditions[0];

  const { runAnalysis } = await import("../node/analyse.js");
  const { motionOf } = await import("../analysis/report/rows.js");
  const { kind, files, per, ...read } = reading as Measurement;
  const { analysis, conclusion, findings } = await runAnalysis(
    { ...read, ...given, dt, exposure, ends, place: "analyse" },
    options,
  );
  const { folder, model, comparisons: comparison, trials: models } = analysis;
  return { out: folder, model, answer: conclusion, findings, motion: motionOf(analysis), comparison, models };
}
