// From files of tracks to a finished store: choose an axis, choose a model, and sample its posterior.

import { stringify } from "yaml";
import { digest } from "../common/digest.js";
import { fileSafe } from "../common/file-safe.js";
import { type Experiment, type ExperimentSource, readExperiment } from "../data/experiment/read-experiment.js";
import type { Files } from "../data/files.js";
import type { Units } from "../data/stated-units.js";
import { parseSpec } from "../spec/load.js";
import { fitModels } from "../study/fit-models.js";
import { dataWarnings, type Prepared } from "../study/prepare.js";
import { fitStudy } from "../study/run-study.js";
import { documentText } from "../study/store.js";
import type { Progress, Workspace } from "../study/workspace.js";
import { ANALYSIS, type StoredAnalysis } from "./analysis.js";
import { chooseAxisAndModel, type Found, type Reading, readAlong } from "./search/axes.js";
import { posteriorSpec } from "./specs.js";

export interface AnalysisProgress extends Progress {
  /** What is being done, such as `Trying two-way and reversing`. The counts are those of this step. */
  readonly step: string;
}

/** An experiment that has been read, along the axis that it asks for. */
export interface AnalysisInput {
  readonly experiment: Experiment;
  readonly given: Reading;
  readonly units: Units;
}

const HEADING =
  "# Written by vjump analyse, for the model that it chose. To change it, edit a copy and give that to vjump run.";

/** @param named names for the units, in place of any that the files state. They convert nothing. */
export async function readForAnalysis(
  name: string,
  source: ExperimentSource,
  files: Files,
  named: Partial<Units> = {},
): Promise<AnalysisInput> {
  const experiment = await readExperiment(source, files);
  const { files: _, samples, folder, place, ...reading } = source;
  const given = await readAlong(experiment.axis, { name, replicates: experiment.replicates, reading }, files);
  const { length = experiment.units.length, time = experiment.units.time } = named;
  return { experiment, given, units: { length, time } };
}

/** Fits all that an analysis needs and the store lacks. `analysisFiles` then gives its report. */
export async function fitAnalysis(
  input: AnalysisInput,
  workspace: Workspace,
  onProgress?: (progress: AnalysisProgress) => void,
): Promise<void> {
  const at = (step: string): Workspace => ({ ...workspace, onProgress: (counts) => onProgress?.({ ...counts, step }) });
  const found = await chooseAxisAndModel(input.experiment, input.given, (step, asked) => fitModels(asked, at(step)));
  const { spec, prepared } = posteriorStudy(found);
  const files = { "spec.yaml": spec, [ANALYSIS]: documentText(storedAnalysisOf(input, found)) };
  await fitStudy(prepared, at(`Finding the intervals of ${found.model}`), { files });
}

/** The spec of the chosen model, as `vjump run` takes it, and its study on the data that have been read. */
function posteriorStudy({ tracks, measured, model, maxima }: Found): { spec: string; prepared: Prepared } {
  const rounded = (maxima.of(model) ?? []).map(({ values }) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value.toPrecision(6))])),
  );
  const values = posteriorSpec(tracks, model, rounded);
  const { origin, ...study } = parseSpec(JSON.stringify(values), { origin: "analyse", keepLikelihood: true });
  const sources = [...measured.keys()];
  const conditions = study.conditions.map((condition, c) => ({ ...condition, source: sources[c] }));
  return {
    spec: `${HEADING}\n${stringify(values, { aliasDuplicateObjects: false })}`,
    prepared: { study: { ...study, conditions }, measured },
  };
}

function storedAnalysisOf({ experiment, given, units }: AnalysisInput, found: Found): StoredAnalysis {
  const { groups, replicates, directed, warnings, files } = experiment;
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
    warnings: [...new Set([...warnings, ...dataWarnings(given)])],
    findings: files.flatMap(({ findings = [] }) => findings),
  };
}

/** It stands for all that the results depend on, so the same analysis resumes there and no other comes near it. */
export function folderNameOf({ experiment: { replicates, directed }, given, units }: AnalysisInput): string {
  const sources = [...given.measured.keys()].flatMap(({ datasets, digest }) => datasets.map(() => digest));
  const contents = given.samples.map(({ dt }, s) => [dt, sources[s]]);
  const groups = replicates.map(({ group }) => group);
  return `${fileSafe(given.tracks.name, 50)}-${digest(contents, groups, directed, units).slice(0, 8)}`;
}
