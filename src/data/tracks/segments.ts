import type { Dataset } from "../dataset.js";
import type { Positions } from "./positions.js";
import { Column } from "./spots.js";

/** A file's usable spots along one axis, in its own units. */
export interface Tracks extends Omit<Positions, "coordinates"> {
  /** [spots] */
  readonly values: Float64Array;
}

/** Visits each stretch `[from, to)` of consecutive frames, track by track. */
function eachStretch({ starts, frames }: Tracks, visit: (track: number, from: number, to: number) => void): void {
  for (let track = 0; track + 1 < starts.length; track++) {
    let from = starts[track];
    for (let i = from + 1; i <= starts[track + 1]; i++) {
      if (i < starts[track + 1] && frames[i] === frames[i - 1] + 1) continue;
      visit(track, from, i);
      from = i;
    }
  }
}

/** Cuts the tracks at their gaps. Increments that the file gives are only scaled, never summed and differenced. */
export function segment(tracks: Tracks, scale: number): { dataset: Dataset; gaps: number } {
  const { kind, names, starts, frames, values } = tracks;
  const increments = new Float64Array(values.length);
  const lengths = new Column(Int32Array);
  const [firstFrames, origins] = [new Column(Float64Array), new Column(Float64Array)];
  const owners: string[] = [];
  let [size, gaps, reached] = [0, 0, 0];

  eachStretch(tracks, (track, from, to) => {
    if (from > starts[track]) gaps++;
    else reached = 0;
    const length = kind === "positions" ? to - from - 1 : to - from;
    if (length === 0) return;
    lengths.push(length);
    owners.push(names[track]);
    firstFrames.push(frames[from]);
    // Increments do not say where a track is: it starts at 0, and after a gap goes on from where it stopped.
    origins.push(kind === "positions" ? values[from] * scale : reached);
    for (let i = from; i < from + length; i++) {
      increments[size] = (kind === "positions" ? values[i + 1] - values[i] : values[i]) * scale;
      reached += increments[size++];
    }
  });
  const dataset = {
    increments: increments.slice(0, size),
    lengths: lengths.view().slice(),
    tracks: owners,
    firstFrames: firstFrames.view().slice(),
    origins: origins.view().slice(),
  };
  return { dataset, gaps };
}

/** Each track's share of a dataset. Copies, since a view would take the whole file's buffer with it to a worker. */
export function* byTrack({ increments, lengths, tracks, firstFrames, origins }: Dataset): Generator<Dataset> {
  for (let from = 0, offset = 0; from < tracks.length; ) {
    let [to, end] = [from, offset];
    while (tracks[to] === tracks[from]) end += lengths[to++];
    yield {
      increments: increments.slice(offset, end),
      lengths: lengths.slice(from, to),
      tracks: tracks.slice(from, to),
      firstFrames: firstFrames.slice(from, to),
      origins: origins.slice(from, to),
    };
    [from, offset] = [to, end];
  }
}

/** Parts a dataset by a key of each track. The parts keep the order of their tracks. */
export function splitBy<Key>(dataset: Dataset, keyOf: (track: string) => Key): Map<Key, Dataset> {
  const members = new Map<Key, Dataset[]>();
  for (const track of byTrack(dataset)) {
    const key = keyOf(track.tracks[0]);
    if (!members.get(key)?.push(track)) members.set(key, [track]);
  }
  return new Map([...members].map(([key, tracks]) => [key, pool(tracks)]));
}

export function pool(datasets: readonly Dataset[]): Dataset {
  function joined<Values extends Float64Array | Int32Array>(
    Store: new (length: number) => Values,
    pick: (dataset: Dataset) => Values,
  ): Values {
    const all = new Store(datasets.reduce((sum, dataset) => sum + pick(dataset).length, 0));
    let offset = 0;
    for (const part of datasets.map(pick)) {
      all.set(part, offset);
      offset += part.length;
    }
    return all;
  }
  return {
    increments: joined<Float64Array>(Float64Array, ({ increments }) => increments),
    lengths: joined<Int32Array>(Int32Array, ({ lengths }) => lengths),
    tracks: datasets.flatMap(({ tracks }) => tracks),
    firstFrames: joined<Float64Array>(Float64Array, ({ firstFrames }) => firstFrames),
    origins: joined<Float64Array>(Float64Array, ({ origins }) => origins),
  };
}

/** Every position as `[track, frame, x]`. Increments are summed from 0. */
export function* positionsOf({ kind, names, starts, frames, values }: Tracks): Generator<[string, number, number]> {
  for (const [track, name] of names.entries()) {
    let [label, parts, x] = [name, 1, 0];
    for (let i = starts[track]; i < starts[track + 1]; i++) {
      if (kind === "positions") {
        yield [name, frames[i], values[i]];
        continue;
      }
      const step = i > starts[track] ? frames[i] - frames[i - 1] : Number.POSITIVE_INFINITY;
      // One missing increment leaves no frame without a position, so only a new name can show the break.
      if (step === 2) label = `${name} (${++parts})`;
      if (step > 1) yield [label, frames[i], x];
      x += values[i];
      yield [label, frames[i] + 1, x];
    }
  }
}
