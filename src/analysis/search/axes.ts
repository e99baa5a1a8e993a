// An axis that was taken from a track inflates the track's net displacement. So transport must show in the plane.

import { InputError } from "../../common/errors.js";
import type { Dataset } from "../../data/dataset.js";
import type { Experiment } from "../../data/experiment/read-experiment.js";
import type { Files } from "../../data/files.js";
import { type Axis, FOR_CAMERA } from "../../data/options.js";
import { readSource } from "../../study/prepare.js";
import type { Measured } from "../../study/study.js";
import { hasRuns } from "../candidates.js";
import { byInterval, type TrackFiles } from "../specs.js";
import type { Variant } from "../variants.js";
import { type Climber, Maxima, type Sample } from "./maxima.js";
import { Search } from "./search.js";

/** A path through fewer tracks than this follows their wandering, as a track's own axis does. */
const FEWEST_ON_PATH = 5;

/** An experiment, read along one axis. */
export interface Reading {
  readonly tracks: TrackFiles;
  readonly files: Files;
  /** A source for each frame interval. */
  readonly measured: ReadonlyMap<Measured, readonly Dataset[]>;
  readonly samples: readonly Sample[];
}

/** A model, and the axis on which it was chosen. */
export interface Found extends Reading {
  readonly chosen: Variant;
  readonly maxima: Maxima;
  readonly directed: boolean;
  readonly leftOwnAxes: boolean;
}

export async function readAlong(axis: Axis, { reading, ...rest }: TrackFiles, files: Files): Promise<Reading> {
  const tracks = { ...rest, reading: { ...reading, axis } };
  const [measured, samples] = [new Map<Measured, Dataset[]>(), [] as Sample[]];
  for (const { interval: dt, files: entries } of byInterval(tracks)) {
    const wanted = { ...tracks.reading, ...FOR_CAMERA, dt, files: entries, folder: ".", place: "analyse" };
    const [source, datasets] = await readSource(wanted, files);
    measured.set(source, datasets);
    samples.push(...datasets.map((data) => ({ name: data.name, dt, data })));
  }
  return { tracks, files, measured, samples };
}

/** @param given the experiment along the axis that it asks for */
export async function chooseAxisAndModel(experiment: Experiment, given: Reading, climber: Climber): Promise<Found> {
  async function search(reading: Reading): Promise<Found> {
    const isPlanar = reading.samples[0].data.incrementsY !== undefined;
    const maxima = new Maxima(reading.samples, { isPlanar, exposure: reading.tracks.exposure }, climber);
    const directed = experiment.directed && !isPlanar;
    return {
      ...reading,
      maxima,
      directed,
      leftOwnAxes: reading !== given,
      chosen: await new Search(maxima, directed).choose(),
    };
  }
  const plane = hasOwnAxes(experiment) ? await inThePlane(given) : undefined;
  const inPlane = plane && (await search(plane));
  if (inPlane && !hasRuns(inPlane.chosen.kind)) return inPlane;
  const found = await search(given);
  return inPlane && !hasRuns(found.chosen.kind) ? inPlane : found;
}

function hasOwnAxes({ files }: Experiment): boolean {
  return files.some(({ axis, tracks }) => axis === "principal" || (axis === "path" && tracks < FEWEST_ON_PATH));
}

/** Files without a y have had no axis chosen for them, and give nothing. */
function inThePlane({ tracks, files }: Reading): Promise<Reading | undefined> {
  return readAlong("plane", tracks, files).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}
