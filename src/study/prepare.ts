import type { Increments } from "../../kernels/backend.js";
import { digest } from "../common/digest.js";
import { InputError } from "../common/errors.js";
import type { Dataset, NamedDataset } from "../data/dataset.js";
import type { Files } from "../data/files.js";
import { statedUnits } from "../data/stated-units.js";
import { motionAt } from "../model/model.js";
import { Random } from "../model/random.js";
import { simulateLike } from "../model/surrogate.js";
import { likelihoodWarnings, NEGATIVE_SPEED } from "../spec/likelihoods.js";
import { checkFitCount } from "../spec/load.js";
import type { Condition, Measurement, Spec } from "../spec/spec.js";
import { fitCount, type Measured, type Source, type Study, simulated, type Task } from "./study.js";
import { surrogateFitCount } from "./surrogates.js";

/** A study, and the measured data that it will fit. */
export interface Prepared {
  readonly study: Study;
  readonly measured: ReadonlyMap<Measured, readonly Dataset[]>;
}

/** Reads a spec's data files, each set of them once. All bad input has been refused by the time this returns. */
export async function prepare(spec: Spec, files: Files): Promise<Prepared> {
  const { name, variables, criteria, resolved } = spec;
  const sources = new Map<Measurement, Measured>();
  const measured = new Map<Measured, readonly Dataset[]>();
  const conditions: Condition<Source>[] = [];
  for (const condition of spec.conditions) {
    const { source, fitting } = condition;
    if (fitting.models.length === 0)
      throw new InputError(`${spec.origin}:1: models`, "this is missing; expected a model to fit.");
    if (source.kind === "measured" && !sources.has(source)) {
      const [read, datasets] = await readSource(source, files);
      sources.set(source, read);
      measured.set(read, datasets);
    }
    conditions.push({ ...condition, source: source.kind === "measured" ? (sources.get(source) as Measured) : source });
  }
  const study = { name, variables, criteria, conditions, resolved };
  checkFitCount(fitCount(study) + surrogateFitCount(study), spec.origin);
  return { study, measured };
}

export async function readSource(wanted: Omit<Measurement, "kind">, files: Files): Promise<[Measured, NamedDataset[]]> {
  // A simulation study never pays for loading the parsers.
  const { readDatasets } = await import("../data/read/read-datasets.js");
  const { datasets, files: summaries, warnings } = await readDatasets(wanted, files);
  const planar = summaries.find(({ axis }) => axis === "plane");
  if (planar && wanted.signed)
    throw new InputError(
      wanted.signed,
      `the tracks of ${planar.name} do not lie along one curve, and ${NEGATIVE_SPEED}`,
    );
  return [{ ...sourceOf(datasets), units: statedUnits(summaries, wanted), files: summaries, warnings }, datasets];
}

/** Datasets as a study knows them, with nothing about where they came from. */
export function sourceOf(datasets: readonly NamedDataset[]): Measured {
  const entries = datasets.map((data) => ({ name: data.name, digest: addressOf(data) }));
  const places = datasets.map((data) =>
    digest(data.tracks, data.firstFrames, data.origins, ...(data.originsY ? [data.originsY] : [])),
  );
  return {
    kind: "measured",
    digest: digest(entries, places),
    datasets: entries.map((entry, i) => ({ ...entry, tracks: tracksDigest(datasets[i]) })),
    units: { length: null, time: null },
    files: [],
    warnings: [],
  };
}

/** Stands for all that a fit sees of a measured dataset. */
export function addressOf({ increments, lengths, incrementsY, spans }: Increments): string {
  return digest(increments, lengths, ...(incrementsY ? ["y", incrementsY] : []), ...(spans ? ["spans", spans] : []));
}

function tracksDigest({ tracks }: Dataset): string {
  return digest(Uint8Array.from(tracks, (track, i) => Number(track === tracks[i - 1])));
}

export function datasetOf(prepared: Prepared, task: Task): Dataset {
  if (!task.surrogate) return originalOf(prepared, task);
  const { of, test, theta } = task.surrogate;
  const { fitting } = task.condition;
  const simpler = fitting.models.find(({ name }) => name === test.simpler);
  if (!simpler || !theta) throw new Error("a surrogate cannot be simulated before its dataset is fitted");
  const motion = motionAt(simpler, theta, fitting.dt);
  return simulateLike(originalOf(prepared, of), motion, fitting, new Random("replicate", task.address));
}

function originalOf({ measured }: Prepared, { condition: { source }, index }: Task): Dataset {
  if (source.kind === "simulated") return simulated(source, index);
  const datasets = measured.get(source);
  if (!datasets) throw new Error("the task is not one of this study's");
  return datasets[index];
}

/** What the readers had to say of the data files, each thing once, after any change of likelihood. */
export function dataWarnings({ measured, study }: Pick<Prepared, "measured"> & Partial<Prepared>): string[] {
  const ofFiles = new Set([...measured.keys()].flatMap((source) => source.warnings));
  return [...likelihoodWarnings(study?.conditions ?? []), ...ofFiles];
}
