// An axis that was taken from a track inflates the track's net displacement. So transport must show on a fixed one.

import { InputError } from "../../common/errors.js";
import type { Dataset } from "../../data/dataset.js";
import type { Experiment } from "../../data/experiment/read-experiment.js";
import type { Files } from "../../data/files.js";
import type { Axis } from "../../data/options.js";
import { THRESHOLDS } from "../../findings/thresholds.js";
import { persistenceOf } from "../../findings/transport.js";
import { readSource } from "../../study/prepare.js";
import type { Measured } from "../../study/study.js";
import { hasRuns } from "../candidates.js";
import type { Transport } from "../measures.js";
import { byInterval, type TrackFiles } from "../specs.js";
import { type Climber, Maxima, type Sample } from "./maxima.js";
import { screenAndChoose } from "./screen.js";
import type { Choice } from "./search.js";
import { transportOf } from "./transport.js";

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
export interface Found extends Reading, Choice {
  readonly maxima: Maxima;
  readonly persistence: number;
  readonly leftOwnAxes: boolean;
  /** [replicates] */
  readonly transports: readonly Transport[];
}

export async function readAlong(axis: Axis, { reading, ...rest }: TrackFiles, files: Files): Promise<Reading> {
  const tracks = { ...rest, reading: { ...reading, axis } };
  const [measured, samples] = [new Map<Measured, Dataset[]>(), [] as Sample[]];
  for (const { interval: dt, files: entries } of byInterval(tracks)) {
    const wanted = { ...tracks.reading, dt, files: entries, folder: ".", place: "analyse" };
    const [source, datasets] = await readSource(wanted, files);
    measured.set(source, datasets);
    samples.push(...datasets.map((data) => ({ name: data.name, dt, data })));
  }
  return { tracks, files, measured, samples };
}

/** @param given the experiment along the axis that it asks for */
export async function chooseAxisAndModel(experiment: Experiment, given: Reading, climber: Climber): Promise<Found> {
  const fixed = hasOwnAxes(experiment) ? await alongFixedAxes(given) : [];
  const witnesses = (fixed.length > 0 ? fixed : [given]).map(({ samples }) => samples.map(({ data }) => data));
  const persistence = persistenceOf(...witnesses);
  const search = async (reading: Reading): Promise<Found> => {
    const leftOwnAxes = reading !== given;
    const maxima = new Maxima(reading.samples, climber);
    const directed = experiment.directed && !leftOwnAxes;
    const choice = await screenAndChoose(maxima, { directed, persistence });
    return {
      ...reading,
      ...choice,
      maxima,
      persistence,
      leftOwnAxes,
      transports: await transportOf(maxima, choice, directed),
    };
  };

  const onFixed = fixed.length > 0 && persistence < THRESHOLDS.transport.plain ? await search(fixed[0]) : undefined;
  return onFixed && !hasRuns(onFixed.model) ? onFixed : search(given);
}

function hasOwnAxes({ files }: Experiment): boolean {
  return files.some(({ axis, tracks }) => axis === "principal" || (axis === "path" && tracks < FEWEST_ON_PATH));
}

/** The tracks along x and along y. Files without a y have had no axis chosen for them, and give neither. */
async function alongFixedAxes({ tracks, files }: Reading): Promise<Reading[]> {
  try {
    return [await readAlong("x", tracks, files), await readAlong("y", tracks, files)];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
