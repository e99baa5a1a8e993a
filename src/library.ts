// The functions behind `import { … } from "vjump"`. Models and settings are written as in a spec, and checked alike.

import type { BackendName, Increments } from "../kernels/backend.js";
import type { NamedDataset } from "./data/dataset.js";
import type { DataSource } from "./data/options.js";
import type { FileSummary } from "./data/summary.js";
import { InputError } from "./errors.js";
import { type Criterion, criterionValue, select } from "./inference/criteria.js";
import { type FailedFit, fitDatasets } from "./inference/fit-datasets.js";
import type { Fit } from "./inference/model-fit.js";
import { grouped, LIMITS } from "./limits.js";
import { motionAt } from "./model/model.js";
import { Random } from "./model/random.js";
import { simulateTracks } from "./model/simulate.js";
import { writeReport } from "./report/write-report.js";
import { openBackend } from "./runner/backends.js";
import { evaluateFixed } from "./runner/evaluate.js";
import { addressOf, dataWarnings, prepare } from "./runner/prepare.js";
import { type RunOptions, runPending } from "./runner/run-study.js";
import { loadSpec, parseSpec } from "./spec/load.js";
import { PRESET_MODELS } from "./spec/presets.js";
import type { SpecInput } from "./spec/schema.js";
import type { Simulation, Spec } from "./spec/spec.js";
import { simulationStream } from "./store/study.js";

export type ModelSpec = NonNullable<SpecInput["models"]>[string];

/** The increments of each track, or a dataset from `readTracks`. */
export type Tracks = readonly ArrayLike<number>[] | Increments;

export interface SimulateOptions extends Pick<SpecInput, "dt" | "seed"> {
  readonly increments: number;
  readonly tracks?: number;
}

export interface SimulatedTrack {
  readonly positions: Float64Array;
  readonly increments: Float64Array;
  /** The state at each frame. */
  readonly states: string[];
}

/** The tracks that a spec with the same truth and seed has as its first dataset. */
export function simulate(truth: ModelSpec, { dt, seed, increments, tracks }: SimulateOptions): SimulatedTrack[] {
  const source = specOf("simulate", { dt, seed, data: { truth, increments, tracks } }).conditions[0]
    .source as Simulation;
  const made = simulateTracks(motionAt(source.truth, [], dt), source, simulationStream(source, 0));
  return Array.from(made, ({ positions, states }) => ({
    positions,
    increments: positions.subarray(1).map((x, i) => x - positions[i]),
    states: Array.from(states, (s) => source.truth.states[s]),
  }));
}

export type ReadTracksOptions = Omit<DataSource, "files" | "folder" | "place">;

/** Reads files of any known format. Paths and glob patterns are relative to the working folder. */
export async function readTracks(
  files: string | readonly string[],
  options: ReadTracksOptions = {},
): Promise<{ datasets: NamedDataset[]; files: FileSummary[]; warnings: string[] }> {
  const { dt, ...keys } = options;
  const paths = [files].flat();
  specOf("readTracks", { dt: dt ?? 1, data: { files: "none", ...keys } });
  const { readDatasets } = await import("./data/read-datasets.js");
  return readDatasets({ ...options, files: paths, folder: process.cwd(), place: "readTracks" });
}

export interface EvaluateOptions extends Pick<SpecInput, "dt" | "likelihood" | "switches"> {
  /** `reference` by default. */
  readonly backend?: BackendName;
}

/** @param model with every parameter fixed */
export async function logLikelihood(
  model: ModelSpec,
  tracks: Tracks,
  { backend = "reference", ...settings }: EvaluateOptions,
): Promise<number> {
  const { fitting } = specOf("logLikelihood", { ...settings, data: { files: "none" }, models: { model } })
    .conditions[0];
  const [value] = await evaluateFixed(await openBackend(backend), fitting, incrementsOf(tracks));
  return value;
}

export interface FitOptions extends Omit<SpecInput, "name" | "sweep" | "data" | "save"> {
  /** `simd` by default. */
  readonly backend?: BackendName;
}

export interface ScoredFit extends Fit {
  readonly criteria: Partial<Record<Criterion, number>>;
  /** By parameter: one array of draws for each chain. Empty without MCMC. */
  readonly draws: Record<string, Float64Array[]>;
}

export interface FitResult {
  readonly fits: (ScoredFit | FailedFit)[];
  /** The name of the model that each criterion selects. Empty if a fit failed. */
  readonly selected: Partial<Record<Criterion, string>>;
}

/** Fits models, by default the two presets, to tracks taken together. It works on this thread, and stores nothing. */
export async function fit(
  tracks: Tracks,
  { backend = "simd", models = PRESET_MODELS, ...settings }: FitOptions,
): Promise<FitResult> {
  const { criteria, conditions } = specOf("fit", { ...settings, models, data: { files: "none" } });
  const [{ fitting }, data] = [conditions[0], incrementsOf(tracks)];
  const likelihood = (await openBackend(backend)).load([data], fitting);
  const subject = { data, random: new Random("fit", fitting.seed, addressOf(data)) };
  const draws = new Map<string, Float64Array[][]>();
  const [fits] = await fitDatasets(likelihood, [subject], fitting.models, fitting, (_, { name }, values) => {
    draws.set(name, values);
  }).finally(() => likelihood.release());

  const scoreOf = (one: Fit) => ({
    k: one.estimates.length,
    n: data.increments.length,
    logLikelihood: one.logLikelihood,
  });
  const scores = fits.flatMap((one) => (one.status === "failed" ? [] : scoreOf(one)));
  const chosen = criteria.flatMap((name) => {
    const best = scores.length === fits.length ? fits[select(name, scores)] : undefined;
    return best ? [[name, best.model]] : [];
  });
  const scored = (one: Fit): ScoredFit => ({
    ...one,
    criteria: Object.fromEntries(criteria.map((name) => [name, criterionValue(name, scoreOf(one))])),
    draws: Object.fromEntries((draws.get(one.model) ?? []).map((chains, i) => [one.estimates[i].parameter, chains])),
  });
  return {
    fits: fits.map((one) => (one.status === "failed" ? one : scored(one))),
    selected: Object.fromEntries(chosen),
  };
}

export interface StudyOptions
  extends Pick<RunOptions, "out" | "backend" | "workers" | "signal" | "onProgress" | "onWarning"> {
  /** Changes to the spec, each as `key.path=value`. */
  readonly set?: readonly string[];
}

export interface SelectionCount {
  /** The sweep variables, as they were spelt. */
  readonly condition: Record<string, string>;
  readonly criterion: Criterion;
  readonly model: string;
  readonly selected: number;
  readonly datasets: number;
}

/** Does what `vjump run` does. `spec` is a path, or the spec itself. */
export async function runStudy(
  spec: string | object,
  { set, ...options }: StudyOptions,
): Promise<{ failedFits: number; selection: SelectionCount[] }> {
  const prepared = await prepare(typeof spec === "string" ? loadSpec(spec, { set }) : specOf("study", spec, set));
  for (const warning of dataWarnings(prepared)) options.onWarning?.(warning);
  await runPending(prepared, options);
  const { study, criteria, conditions, fits } = await writeReport(options.out);
  const selection = conditions.flatMap(({ condition: { values, fitting }, selection: counts }) => {
    const condition = Object.fromEntries(study.variables.map((name, v) => [name, values[v]]));
    return criteria.flatMap((criterion, c) =>
      fitting.models.map(({ name }, m) => ({
        condition,
        criterion,
        model: name,
        selected: counts.selected[c][m],
        datasets: counts.datasets[c],
      })),
    );
  });
  return { failedFits: fits.failed, selection };
}

function specOf(origin: string, values: object, set?: readonly string[]): Spec {
  return parseSpec(JSON.stringify(values), { origin, set });
}

function incrementsOf(tracks: Tracks): Increments {
  const lengths = "lengths" in tracks ? tracks.lengths : Int32Array.from(tracks, (track) => track.length);
  const count = lengths.reduce((sum, length) => sum + length, 0);
  if (count === 0 || lengths.includes(0))
    throw new InputError("tracks", "expected a list of tracks, each a list of one increment or more.");
  if (count > LIMITS.increments)
    throw new InputError("tracks", `the limit is ${grouped(LIMITS.increments)} increments in a dataset.`);
  const increments =
    "lengths" in tracks ? tracks.increments : Float64Array.from(tracks.flatMap((track) => Array.from(track)));
  if (increments.length !== count)
    throw new InputError("tracks", `the lengths sum to ${count}, but there are ${increments.length} increments.`);
  const bad = increments.findIndex((dy) => !Number.isFinite(dy));
  if (bad >= 0) throw new InputError("tracks", `increment ${bad + 1} is ${increments[bad]}. Split a track at a gap.`);
  return { increments, lengths };
}
