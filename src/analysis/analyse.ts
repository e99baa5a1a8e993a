// From files of tracks to a finished store: choose an axis, choose a model, and sample its posterior.

import { stringify } from "yaml";
import { digest } from "../common/digest.js";
import { fileSafe } from "../common/file-safe.js";
import { type Experiment, type ExperimentSource, readExperiment } from "../data/experiment/read-experiment.js";
import type { Files } from "../data/files.js";
import type { Units } from "../data/stated-units.js";
import { persistenceOf } from "../findings/transport.js";
import { parseSpec } from "../spec/load.js";
import { fitModels } from "../study/fit-models.js";
import { dataWarnings, type Prepared } from "../study/prepare.js";
import { fitStudy } from "../study/run-study.js";
import { documentText } from "../study/store.js";
import type { Progress, Workspace } from "../study/workspace.js";
import { ANALYSIS, type StoredAnalysis } from "./analysis.js";
import { chooseAxisAndModel, type Found, type Reading, readAlong } from "./search/axes.js";
import type { Climber } from "./search/maxima.js";
import { transportOf } from "./search/transport.js";
import { nameIn, rivalsOf, trialsOf } from "./search/trials.js";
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
  readonly ends?: "detach";
}

const HEADING =
  "# Written by vjump analyse, for the model that it chose. To change it, edit a copy in this folder and give that to vjump run.";

/** @param named names for the units, in place of any that the files state. They convert nothing. */
export async function readForAnalysis(
  name: string,
  source: ExperimentSource,
  files: Files,
  named: Partial<Units> = {},
): Promise<AnalysisInput> {
  const asked = { ...source, filled: source.filled ?? "drop" };
  const experiment = await readExperiment(asked, files);
  const { files: _, samples, folder, place, exposure, ends, ...reading } = asked;
  const given = await readAlong(experiment.axis, { name, replicates: experiment.replicates, reading, exposure }, files);
  const { length = experiment.units.length, time = experiment.units.time } = named;
  return { experiment, given, units: { length, time }, ends };
}

/**
 * Fits all that an analysis needs and the store lacks. `analysisFiles` then gives its report.
 *
 * @param pathOf how the stored spec is to name a file
 */
export async function fitAnalysis(
  input: AnalysisInput,
  workspace: Workspace,
  onProgress?: (progress: AnalysisProgress) => void,
  pathOf = (file: string): string => file,
): Promise<void> {
  const at = (step: string): Workspace => ({ ...workspace, onProgress: (counts) => onProgress?.({ ...counts, step }) });
  const climber: Climber = (step, asked) => fitModels(asked, at(step));
  const found = await chooseAxisAndModel(input.experiment, input.given, climber);
  const stored = await storedAnalysisOf(input, found);
  const replicates = found.tracks.replicates.map((one) => ({
    ...one,
    files: one.files.map((entry) => ({ ...entry, file: pathOf(entry.file) })),
  }));
  const { spec, prepared } = posteriorStudy({ ...found, tracks: { ...found.tracks, replicates } });
  const files = { "spec.yaml": spec, [ANALYSIS]: documentText(stored) };
  await fitStudy(prepared, at(`Finding the intervals of ${stored.model}`), { files });
}

/** The spec of the chosen model, as `vjump run` takes it, and its study on the data that have been read. */
function posteriorStudy({ tracks, measured, chosen, maxima }: Found): { spec: string; prepared: Prepared } {
  const rounded = maxima.samples.map((_, r) =>
    Object.fromEntries(
      Object.entries(maxima.at(chosen, r)?.values ?? {}).map(([name, value]) => [name, Number(value.toPrecision(6))]),
    ),
  );
  const fewest = Math.min(...maxima.samples.map(({ data }) => data.increments.length));
  const values = posteriorSpec(tracks, nameIn(maxima, chosen), maxima.filming, rounded, fewest);
  const { origin, ...study } = parseSpec(JSON.stringify(values), { origin: "analyse" });
  const sources = [...measured.keys()];
  const conditions = study.conditions.map((condition, c) => ({ ...condition, source: sources[c] }));
  return {
    spec: `${HEADING}\n${stringify(values, { aliasDuplicateObjects: false })}`,
    prepared: { study: { ...study, conditions }, measured },
  };
}

async function storedAnalysisOf(
  { experiment, given, units, ends }: AnalysisInput,
  found: Found,
): Promise<StoredAnalysis> {
  const { groups, replicates, warnings, files } = experiment;
  const { chosen, maxima, directed, leftOwnAxes } = found;
  const [trials, rivals] = [trialsOf(maxima, chosen), rivalsOf(maxima, chosen, directed)];
  const transports = await transportOf(maxima, chosen, directed);
  const byName = new Map(maxima.samples.map(({ name }, r) => [name, { ...transports[r], rivals: rivals[r] }]));
  const { name, reading } = given.tracks;
  return {
    name,
    groups,
    members: replicates.map(({ name, group }) => ({ name, group, transports: false, ...byName.get(name) })),
    units,
    directed,
    ends,
    exposure: maxima.filming.exposure,
    oriented: replicates.every(({ files }) => files.every(({ origin = reading.origin }) => origin)),
    leftOwnAxes,
    persistence: persistenceOf(maxima.samples.map(({ data }) => data)),
    model: trials[0].model,
    trials,
    warnings: [...new Set([...warnings, ...dataWarnings(given)])],
    findings: files.flatMap(({ findings = [] }) => findings),
  };
}

/** It stands for all that the results depend on, so the same analysis resumes there and no other comes near it. */
export function folderNameOf({ experiment: { replicates, directed }, given, units, ends }: AnalysisInput): string {
  const sources = [...given.measured.keys()].flatMap(({ datasets, digest }) => datasets.map(() => digest));
  const contents = given.samples.map(({ dt }, s) => [dt, sources[s]]);
  const groups = replicates.map(({ group }) => group);
  return `${fileSafe(given.tracks.name, 50)}-${digest(contents, groups, directed, units, [given.tracks.exposure ?? "fit", ends ?? ""]).slice(0, 8)}`;
}
