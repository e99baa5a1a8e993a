// From files of tracks to a finished folder: choose an axis, choose a model, and sample its posterior.

import { basename, dirname, join, parse, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { stringify } from "yaml";
import { digest } from "../common/digest.js";
import { type Experiment, type ExperimentSource, readExperiment } from "../data/experiment/read-experiment.js";
import type { Units } from "../data/stated-units.js";
import { Batches } from "../node/batches.js";
import { disk } from "../node/input/disk.js";
import { fileSafe, writeWhole } from "../node/store/files.js";
import { dataWarnings, type Prepared } from "../study/prepare.js";
import type { Progress, RunOptions } from "../study/run-study.js";
import { type StoredAnalysis, storeAnalysis } from "./analysis.js";
import { chooseAxisAndModel, type Found, type Reading, readAlong } from "./search/axes.js";
import { samplesOf } from "./search/maxima.js";
import { posteriorSpec, specFrom } from "./specs.js";

export interface AnalysisProgress extends Progress {
  /** What is being done, such as `Trying two-way and reversing`. The counts are those of this step. */
  readonly step: string;
}

export interface AnalysisOptions extends Pick<RunOptions, "backend" | "workers" | "signal" | "onWarning"> {
  /** The folder of results. By default one in `results/` that no other analysis has. */
  readonly out?: string;
  /** Names for the units, where the files state none. They convert nothing. */
  readonly lengthUnit?: string;
  readonly timeUnit?: string;
  /** Called once the files have been read, before any fit. */
  readonly onRead?: (experiment: Experiment) => void;
  readonly onProgress?: (progress: AnalysisProgress) => void;
}

const HEADING =
  "# Written by vjump analyse, for the model that it chose. To change it, edit a copy and give that to vjump run.";

/** Fits all that an analysis needs and is not stored yet. Returns its folder, for `openAnalysis`. */
export async function runAnalysis(source: ExperimentSource, options: AnalysisOptions = {}): Promise<string> {
  const experiment = await readExperiment(source, disk);
  const { files, samples, folder, place, ...reading } = source;
  const given = await readAlong(experiment.axis, { name: nameOf(source), replicates: experiment.replicates, reading });
  const { lengthUnit = experiment.units.length, timeUnit = experiment.units.time } = options;
  const units = { length: lengthUnit, time: timeUnit };
  const { out = ownFolder(experiment, given, units), backend, workers, signal, onWarning } = options;
  options.onRead?.(experiment);

  const batches = new Batches();
  const run = (step: string, prepared: Prepared, more: Partial<RunOptions>): Promise<Progress> => {
    const onProgress = (progress: Progress): void => options.onProgress?.({ ...progress, step });
    return batches.run(prepared, { out, backend, workers, signal, onWarning, onProgress, ...more });
  };
  try {
    const found = await chooseAxisAndModel(experiment, given, {
      folder: out,
      // The folder's manifest is kept for the model that will be chosen.
      run: (step, prepared) => run(step, prepared, { keepManifest: true }),
    });
    const { spec, prepared } = posteriorStudy(found);
    const onStart = async (): Promise<void> => {
      await writeWhole(out, "spec.yaml", (file) => pipeline([spec], file));
      await storeAnalysis(out, storedAnalysisOf(experiment, given, found, units));
    };
    await run(`Finding the intervals of ${found.model}`, prepared, { onStart });
  } finally {
    await batches.close();
  }
  return out;
}

/** The study of the chosen model, on the data that have been read, and the spec that `vjump run` would need for it. */
function posteriorStudy({ tracks, prepared, model, maxima }: Found): { spec: string; prepared: Prepared } {
  const rounded = (maxima.of(model) ?? []).map(({ values }) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value.toPrecision(6))])),
  );
  const values = posteriorSpec(tracks, model, rounded);
  const { conditions, resolved } = specFrom(values);
  const read = conditions.map((condition, c) => ({ ...condition, source: prepared.study.conditions[c].source }));
  return {
    spec: `${HEADING}\n${stringify(values, { aliasDuplicateObjects: false })}`,
    prepared: { ...prepared, study: { ...prepared.study, conditions: read, resolved } },
  };
}

function storedAnalysisOf(
  { groups, replicates, directed, warnings, files }: Experiment,
  given: Reading,
  found: Found,
  units: Units,
): StoredAnalysis {
  const { model, trials, maxima, persistence, leftOwnAxes, transports } = found;
  const places = new Map(maxima.samples.map(({ name }, r) => [name, r]));
  const { name, reading } = given.tracks;
  return {
    name,
    groups,
    members: replicates.map(({ name, group }) => ({ name, group, ...transports[Number(places.get(name))] })),
    units,
    directed: directed && !leftOwnAxes,
    oriented: replicates.every(({ files }) => files.every(({ origin = reading.origin }) => origin)),
    leftOwnAxes,
    persistence,
    model,
    trials,
    warnings: [...new Set([...warnings, ...dataWarnings(given.prepared)])],
    findings: files.flatMap(({ findings = [] }) => findings),
  };
}

/** It is named for all that the results depend on, so the same analysis resumes in it and no other comes near it. */
function ownFolder({ replicates, directed }: Experiment, { tracks, prepared }: Reading, units: Units): string {
  const contents = samplesOf(prepared).map(({ dt, source }) => [dt, source.digest]);
  const identity = digest(
    contents,
    replicates.map(({ group }) => group),
    directed,
    units,
  );
  return join("results", `${fileSafe(tracks.name, 50)}-${identity.slice(0, 8)}`);
}

/** A sheet is usually called `samples`, so its folder says more. */
function nameOf({ files = [], samples, folder }: ExperimentSource): string {
  const stem = (path: string): string => parse(path.replace(/\.gz$/i, "")).name;
  if (samples === undefined) return files.length === 1 && !files[0].includes("*") ? stem(files[0]) : "tracks";
  return (/^samples?$/i.test(stem(samples)) && basename(dirname(resolve(folder, samples)))) || stem(samples);
}
