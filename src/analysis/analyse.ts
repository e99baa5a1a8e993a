// From files of tracks to a finished folder: choose an axis, choose a model, and sample its posterior.

import { basename, dirname, join, parse, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { stringify } from "yaml";
import { digest } from "../common/digest.js";
import { InputError } from "../common/errors.js";
import { type Experiment, type ExperimentSource, readExperiment } from "../data/experiment/read-experiment.js";
import type { Axis } from "../data/options.js";
import { listed } from "../report/format.js";
import { dataWarnings, type Prepared, prepare } from "../runner/prepare.js";
import { type Progress, type RunOptions, runPending } from "../runner/run-study.js";
import { fileSafe, writeWhole } from "../store/files.js";
import { type Findings, writeFindings } from "./analysis.js";
import { hasRuns } from "./candidates.js";
import { transportOf } from "./search/imitation.js";
import { Maxima, samplesOf } from "./search/maxima.js";
import { PERSISTENT, persistenceOf } from "./search/persistence.js";
import { type Choice, chooseModel } from "./search/search.js";
import { checked, posteriorSpec, type Tracks } from "./specs.js";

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

/** A path through fewer tracks than this follows their wandering, as a track's own axis does. */
const FEWEST_ON_PATH = 5;

/** An experiment, read along one axis. */
interface Reading {
  readonly tracks: Tracks;
  readonly prepared: Prepared;
}

/** Fits all that an analysis needs and is not stored yet. Returns its folder, for `openAnalysis`. */
export async function runAnalysis(source: ExperimentSource, options: AnalysisOptions = {}): Promise<string> {
  const experiment = await readExperiment(source);
  const { groups, replicates } = experiment;
  const { lengthUnit = experiment.units.length, timeUnit = experiment.units.time } = options;
  const units = { length: lengthUnit, time: timeUnit };
  const name = nameOf(source);
  const along = async (axis: Axis): Promise<Reading> => {
    const { files, samples, folder, place, ...reading } = source;
    const tracks = { name, replicates, reading: { ...reading, axis } };
    return { tracks, prepared: await prepare(checked(posteriorSpec(tracks, "still", []))) };
  };
  const given = await along(experiment.axis);
  const contents = samplesOf(given.prepared).map(({ dt, source }) => [dt, source.digest]);
  const identity = digest(
    contents,
    replicates.map(({ group }) => group),
    experiment.directed,
    units,
  );
  const out = options.out ?? join("results", `${fileSafe(name, 50)}-${identity.slice(0, 8)}`);
  options.onRead?.(experiment);

  const { backend, workers, signal, onWarning } = options;
  const optionsFor = (step: string): RunOptions => {
    return { out, backend, workers, signal, onWarning, onProgress: (now) => options.onProgress?.({ ...now, step }) };
  };
  const search = async (reading: Reading, directed: boolean, persistent: boolean): Promise<Search> => {
    const maxima = new Maxima(samplesOf(reading.prepared), (models) => optionsFor(`Trying ${listed(models)}`));
    return { ...reading, ...(await chooseModel(maxima, { directed, persistent })), maxima };
  };

  // An axis that was taken from a track inflates the track's net displacement, so transport must show on a fixed one.
  const fixed = hasOwnAxes(experiment) ? await fixedAxes(along) : [];
  const witnesses = fixed.length > 0 ? fixed : [given];
  const persistence = Math.max(
    ...witnesses.map(({ prepared }) => persistenceOf([...prepared.measured.values()].flat())),
  );
  const persistent = persistence >= PERSISTENT;
  const onFixed = fixed.length > 0 && !persistent ? await search(fixed[0], false, false) : undefined;
  const leftOwnAxes = onFixed !== undefined && !hasRuns(onFixed.model);
  const found = onFixed && leftOwnAxes ? onFixed : await search(given, experiment.directed, persistent);

  const { model, trials, maxima } = found;
  const transporting = new Set(transportOf(maxima, model).flatMap((shows, r) => (shows ? maxima.samples[r].name : [])));
  const findings: Findings = {
    name,
    groups,
    members: replicates.map(({ name, group }) => ({ name, group, transports: transporting.has(name) })),
    units,
    directed: experiment.directed && !leftOwnAxes,
    oriented: source.origin !== undefined || replicates.every(({ files }) => files.every(({ origin }) => origin)),
    leftOwnAxes,
    persistence,
    model,
    trials,
    warnings: [...new Set([...experiment.warnings, ...dataWarnings(given.prepared)])],
  };
  await samplePosteriors(found, findings, optionsFor(`Finding the intervals of ${model}`));
  return out;
}

interface Search extends Reading, Choice {
  readonly maxima: Maxima;
}

/** Makes the chosen model the folder's study, with the spec that `vjump run` would need for it. */
async function samplePosteriors(search: Search, findings: Findings, options: RunOptions): Promise<void> {
  const { tracks, prepared, model, maxima } = search;
  const rounded = (maxima.of(model) ?? []).map(({ values }) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value.toPrecision(6))])),
  );
  const values = posteriorSpec(tracks, model, rounded);
  const { conditions, resolved } = checked(values);
  const read = conditions.map((condition, c) => ({ ...condition, source: prepared.study.conditions[c].source }));
  const heading =
    "# Written by vjump analyse, for the model that it chose. To change it, edit a copy and give that to vjump run.";
  const text = `${heading}\n${stringify(values, { aliasDuplicateObjects: false })}`;
  const onStart = async (): Promise<void> => {
    await writeWhole(options.out, "spec.yaml", (file) => pipeline([text], file));
    await writeFindings(options.out, findings);
  };
  await runPending({ ...prepared, study: { ...prepared.study, conditions: read, resolved } }, { ...options, onStart });
}

function hasOwnAxes({ files }: Experiment): boolean {
  return files.some(({ axis, tracks }) => axis === "principal" || (axis === "path" && tracks < FEWEST_ON_PATH));
}

/** The tracks along x and along y. Files without a y have had no axis chosen for them, and give neither. */
async function fixedAxes(along: (axis: Axis) => Promise<Reading>): Promise<Reading[]> {
  try {
    return [await along("x"), await along("y")];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** A sheet is usually called `samples`, so its folder says more. */
function nameOf({ files = [], samples, folder }: ExperimentSource): string {
  const stem = (path: string): string => parse(path.replace(/\.gz$/i, "")).name;
  if (samples === undefined) return files.length === 1 && !files[0].includes("*") ? stem(files[0]) : "tracks";
  return (/^samples?$/i.test(stem(samples)) && basename(dirname(resolve(folder, samples)))) || stem(samples);
}
