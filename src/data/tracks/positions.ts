import type { Axis } from "../options.js";
import type { Grouping } from "./grouping.js";
import { COORDINATES, type Coordinate, coordinatesOf, type Recording } from "./spots.js";

/** A file's usable spots, track by track, in its own units. Within a track the frames strictly ascend. */
export interface Positions {
  readonly kind: Recording["values"];
  /** [tracks] */
  readonly names: readonly string[];
  /** [tracks + 1] Where each track starts in `frames` and in each coordinate. */
  readonly starts: Int32Array;
  readonly frames: Float64Array;
  /** Those that the file has. One that the axis is not made from may hold NaN. */
  readonly coordinates: Partial<Record<Coordinate, Float64Array>>;
}

/** Spots that were left out for one reason. */
export interface LeftOut {
  count: number;
  first?: { track: string; frame: number; line: number };
}

/** @param frames [spots] */
export function usablePositions(
  { spots, values: kind }: Recording,
  grouping: Grouping,
  frames: Float64Array,
  axis: Axis | undefined,
): { positions: Positions; missing: LeftOut; duplicates: LeftOut } {
  const { names, order } = grouping;
  const { required, used } = coordinatesOf(axis);
  const columns = COORDINATES.map((name, i) => ({ name, values: spots.coordinates[i].view() })).filter(
    ({ name, values }) => required.includes(name) || !values.every(Number.isNaN),
  );
  const needed = columns.filter(({ name }) => used.includes(name));
  const lines = spots.lines.view();
  const [missing, duplicates]: LeftOut[] = [{ count: 0 }, { count: 0 }];
  const starts = new Int32Array(names.length + 1);
  const kept = new Int32Array(order.length);
  let size = 0;

  for (const [number, track] of names.entries()) {
    const [from, to] = [grouping.starts[number], grouping.starts[number + 1]];
    for (let i = from; i < to; i++) {
      const spot = order[i];
      const frame = frames[spot];
      // Nothing says which of two spots in a frame is the particle, so both go.
      const isShared = (i > from && frames[order[i - 1]] === frame) || (i + 1 < to && frames[order[i + 1]] === frame);
      const reason = isShared ? duplicates : needed.some(({ values }) => Number.isNaN(values[spot])) && missing;
      if (!reason) kept[size++] = spot;
      else if (reason.count++ === 0) reason.first = { track, frame, line: lines[spot] };
    }
    starts[number + 1] = size;
  }
  const spotsKept = kept.subarray(0, size);
  const coordinates = Object.fromEntries(columns.map(({ name, values }) => [name, gather(values, spotsKept)]));
  return { positions: { kind, names, starts, frames: gather(frames, spotsKept), coordinates }, missing, duplicates };
}

/** Some of the tracks, given by their numbers, and where each of their spots came from. */
export function selectTracks(all: Positions, tracks: readonly number[]): { positions: Positions; spots: Int32Array } {
  const starts = new Int32Array(tracks.length + 1);
  for (const [i, track] of tracks.entries()) starts[i + 1] = starts[i] + all.starts[track + 1] - all.starts[track];
  const spots = new Int32Array(starts[tracks.length]);
  for (const [i, track] of tracks.entries()) {
    for (let k = starts[i]; k < starts[i + 1]; k++) spots[k] = all.starts[track] + k - starts[i];
  }
  const coordinates = Object.fromEntries(
    Object.entries(all.coordinates).map(([name, values]) => [name, gather(values, spots)]),
  );
  const names = tracks.map((track) => all.names[track]);
  return { positions: { kind: all.kind, names, starts, frames: gather(all.frames, spots), coordinates }, spots };
}

function gather(values: Float64Array, indices: Int32Array): Float64Array {
  const gathered = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) gathered[i] = values[indices[i]];
  return gathered;
}
