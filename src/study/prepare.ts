import type { Increments } from "../../kernels/backend.js";
import { digest } from "../common/digest.js";
import { InputError } from "../common/errors.js";
import type { Dataset } from "../data/dataset.js";
import { statedUnits } from "../data/stated-units.js";
import { motionAt } from "../model/model.js";
import { Random } from "../model/random.js";
import { simulateLike } from "../model/surrogate.js";
import { disk } from "../node/input/disk.js";
import { readKept } from "../node/store/datasets.js";
import { readManifest, studyOf } from "../node/store/manifest.js";
import { NEGATIVE_SPEED } from "../spec/likelihoods.js";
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
export async function prepare(spec: Spec): Promise<Prepared> {
  const { name, variables, criteria, resolved } = spec;
  const sources = new Map<Measurement, Measured>();
  const measured = new Map<Measured, readonly Dataset[]>();

  async function read(measurement: Measurement): Promise<Measured> {
    const known = sources.get(measurement);
    if (known) return known;
    // A simulation study never pays for loading the parsers.
    const { readDatasets } = await import("../data/read/read-datasets.js");
    const { datasets, files, warnings } = await readDatasets(measurement, disk);
    const planar = files.find(({ axis }) => axis === "plane");
    if (planar && measurement.signed) {
      throw new InputError(
        measurement.signed,
        `the tracks of ${planar.name} do not lie along one curve, and ${NEGATIVE_SPEED}`,
      );
    }
    const entries = datasets.map((data) => ({ name: data.name, digest: addressOf(data) }));
    const places = datasets.map((data) =>
      digest(data.tracks, data.firstFrames, data.origins, ...(data.originsY ? [data.originsY] : [])),
    );
    const units = statedUnits(files, measurement);
    const source: Measured = {
      kind: "measured",
      digest: digest(entries, places),
      datasets: entries.map((entry, i) => ({ ...entry, tracks: tracksDigest(datasets[i]) })),
      units,
      files,
      warnings,
    };
    sources.set(measurement, source);
    measured.set(source, datasets);
    return source;
  }

  const conditions: Condition<Source>[] = [];
  for (const condition of spec.conditions) {
    const { source, fitting } = condition;
    if (fitting.models.length === 0)
      throw new InputError(`${spec.origin}:1: models`, "this is missing; expected a model to fit.");
    conditions.push({ ...condition, source: source.kind === "measured" ? await read(source) : source });
  }
  const study = { name, variables, criteria, conditions, resolved };
  checkFitCount(fitCount(study) + surrogateFitCount(study), spec.origin);
  return { study, measured };
}

/** Stands for all that a fit sees of a measured dataset. */
export function addressOf({ increments, lengths, incrementsY, spans }: Increments): string {
  return digest(increments, lengths, ...(incrementsY ? ["y", incrementsY] : []), ...(spans ? ["spans", spans] : []));
}

function tracksDigest({ tracks }: Dataset): string {
  return digest(Uint8Array.from(tracks, (track, i) => Number(track === tracks[i - 1])));
}

/** The study that a manifest holds, with the data that `folder` has kept. It needs neither the spec nor its files. */
export async function prepareStored(path: string, folder: string): Promise<Prepared> {
  const manifest = readManifest(folder, path);
  if (!manifest) throw new InputError(path, "this manifest is damaged. Run the spec instead.");
  const measured = new Map<Measured, readonly Dataset[]>();
  for (const source of manifest.plan.sources)
    if (source.kind === "measured") measured.set(source, await readKept(folder, source));
  return { study: studyOf(manifest), measured };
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

/** What the readers had to say of the data files, each thing once. */
export function dataWarnings({ measured }: Prepared): string[] {
  return [...new Set([...measured.keys()].flatMap((source) => source.warnings))];
}
