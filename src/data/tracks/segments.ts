import { groupedBy, joined } from "../../../kernels/arrays.js";
import { LIMITS } from "../../common/limits.js";
import { type Dataset, stepsIn } from "../dataset.js";
import type { ReadOptions } from "../options.js";
import type { Positions } from "./positions.js";
import { Column } from "./spots.js";

/** A file's usable spots along one axis or in the plane, in its own units. */
export interface ProjectedTracks extends Omit<Positions, "coordinates"> {
  /** [spots] */
  readonly values: Float64Array;
  /** [spots] In the plane, where `values` is x. */
  readonly valuesY?: Float64Array;
}

/**
 * Cuts the tracks at their gaps, or under `acrossGaps` at those past the limit. Increments that the file gives are only
 * scaled, never summed and differenced, and they say nothing of what a track did in a gap.
 */
export function segment(
  { kind, names, starts, frames, values, valuesY }: ProjectedTracks,
  { scale = 1, acrossGaps }: Pick<ReadOptions, "scale" | "acrossGaps">,
): { dataset: Dataset; gaps: number } {
  const longestSpan = acrossGaps && kind === "positions" ? LIMITS.missedFrames + 1 : 1;
  const increments = new Float64Array(values.length);
  const incrementsY = valuesY && new Float64Array(values.length);
  const spans = longestSpan > 1 ? new Int32Array(values.length) : undefined;
  const lengths = new Column(Int32Array);
  const [firstFrames, origins, originsY] = [0, 1, 2].map(() => new Column(Float64Array));
  const tracks: string[] = [];
  let [size, gaps] = [0, 0];

  for (const [track, name] of names.entries()) {
    const end = starts[track + 1];
    for (let from = starts[track], to = from + 1, reached = 0; from < end; to++) {
      const span = to < end ? frames[to] - frames[to - 1] : Infinity;
      if (to < end && span > 1) gaps++;
      if (span <= longestSpan) continue;
      const length = kind === "positions" ? to - from - 1 : to - from;
      if (length > 0) {
        lengths.push(length);
        tracks.push(name);
        firstFrames.push(frames[from]);
        // Increments do not say where a track is: it starts at 0, and after a gap goes on from where it stopped.
        origins.push(kind === "positions" ? values[from] * scale : reached);
        if (valuesY) originsY.push(valuesY[from] * scale);
      }
      for (let i = from; i < from + length; i++) {
        increments[size] = (kind === "positions" ? values[i + 1] - values[i] : values[i]) * scale;
        if (valuesY && incrementsY) incrementsY[size] = (valuesY[i + 1] - valuesY[i]) * scale;
        if (spans) spans[size] = frames[i + 1] - frames[i];
        reached += increments[size++];
      }
      from = to;
    }
  }
  const dataset = {
    lengths: lengths.view().slice(),
    ...stepsIn({ increments, incrementsY, spans }, 0, size),
    tracks,
    firstFrames: firstFrames.view().slice(),
    origins: origins.view().slice(),
    ...(valuesY && { originsY: originsY.view().slice() }),
  };
  return { dataset, gaps };
}

/** A copy of each track's share of a dataset. */
export function* byTrack(data: Dataset): Generator<Dataset> {
  const { lengths, tracks, firstFrames, origins, originsY } = data;
  for (let from = 0, offset = 0; from < tracks.length; ) {
    let [to, end] = [from, offset];
    while (tracks[to] === tracks[from]) end += lengths[to++];
    yield {
      lengths: lengths.slice(from, to),
      ...stepsIn(data, offset, end),
      tracks: tracks.slice(from, to),
      firstFrames: firstFrames.slice(from, to),
      origins: origins.slice(from, to),
      ...(originsY && { originsY: originsY.slice(from, to) }),
    };
    [from, offset] = [to, end];
  }
}

/** Parts a dataset by a key of each track. The parts keep the order of their tracks. */
export function splitBy<Key>(dataset: Dataset, keyOf: (track: string) => Key): Map<Key, Dataset> {
  const members = groupedBy(byTrack(dataset), ({ tracks }) => keyOf(tracks[0]));
  return new Map([...members].map(([key, tracks]) => [key, pool(tracks)]));
}

/** @param datasets all on a line, or all in the plane */
export function pool(datasets: readonly Dataset[]): Dataset {
  const column = (key: "increments" | "incrementsY" | "firstFrames" | "origins" | "originsY"): Float64Array =>
    joined(
      Float64Array,
      datasets.map((one) => one[key] ?? []),
    );
  const wholeColumn = (pick: (dataset: Dataset) => Int32Array): Int32Array => joined(Int32Array, datasets.map(pick));
  return {
    increments: column("increments"),
    lengths: wholeColumn(({ lengths }) => lengths),
    tracks: datasets.flatMap(({ tracks }) => tracks),
    firstFrames: column("firstFrames"),
    origins: column("origins"),
    ...(datasets.some(({ incrementsY }) => incrementsY) && {
      incrementsY: column("incrementsY"),
      originsY: column("originsY"),
    }),
    ...(datasets.some(({ spans }) => spans) && {
      spans: wholeColumn(({ spans, increments }) => spans ?? new Int32Array(increments.length).fill(1)),
    }),
  };
}

/** Every position as `[track, frame, x]`, with `y` in the plane. Increments are summed from 0. */
export function* positionsOf(tracks: ProjectedTracks): Generator<[string, number, ...number[]]> {
  const { kind, names, starts, frames, values, valuesY } = tracks;
  for (const [track, name] of names.entries()) {
    let [label, parts, x] = [name, 1, 0];
    for (let i = starts[track]; i < starts[track + 1]; i++) {
      if (kind === "positions") {
        yield [name, frames[i], values[i], ...(valuesY ? [valuesY[i]] : [])];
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
