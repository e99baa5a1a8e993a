import type { Grouping } from "./grouping.js";
import { principalAxis } from "./principal-axis.js";
import type { Recording } from "./spots.js";

/** A file's usable spots along one axis, in its own units. Within a track the frames strictly ascend. */
export interface Tracks {
  readonly kind: Recording["values"];
  /** [tracks] */
  readonly names: readonly string[];
  /** [tracks + 1] Where each track starts in `frames` and `values`. */
  readonly starts: Int32Array;
  readonly frames: Float64Array;
  readonly values: Float64Array;
}

/** Spots that were left out for one reason. */
export interface LeftOut {
  count: number;
  first?: { track: string; frame: number; line: number };
}

/** @param frames [spots] */
export function cleanTracks(
  { spots, values: kind }: Recording,
  grouping: Grouping,
  frames: Float64Array,
): { tracks: Tracks; empty: LeftOut; duplicates: LeftOut } {
  const { names, order } = grouping;
  const coordinates = spots.coordinates.map((column) => column.view());
  const lines = spots.lines.view();
  const [empty, duplicates]: LeftOut[] = [{ count: 0 }, { count: 0 }];
  const starts = new Int32Array(names.length + 1);
  const kept = new Int32Array(order.length);
  const values = new Float64Array(order.length);
  let size = 0;

  for (const [number, track] of names.entries()) {
    const [from, to] = [grouping.starts[number], grouping.starts[number + 1]];
    for (let i = from; i < to; i++) {
      const spot = order[i];
      const frame = frames[spot];
      // Nothing says which of two spots in a frame is the particle, so both go.
      const isShared = (i > from && frames[order[i - 1]] === frame) || (i + 1 < to && frames[order[i + 1]] === frame);
      const reason = isShared
        ? duplicates
        : coordinates.some((column) => Number.isNaN(column[spot]))
          ? empty
          : undefined;
      if (!reason) kept[size++] = spot;
      else if (reason.count++ === 0) reason.first = { track, frame, line: lines[spot] };
    }
    starts[number + 1] = size;

    const axis = coordinates.length > 1 ? principalAxis(coordinates, kept.subarray(starts[number], size)) : [1];
    for (let i = starts[number]; i < size; i++) {
      for (let k = 0; k < axis.length; k++) values[i] += axis[k] * coordinates[k][kept[i]];
    }
  }
  const keptFrames = new Float64Array(size).map((_, i) => frames[kept[i]]);
  return { tracks: { kind, names, starts, frames: keptFrames, values: values.subarray(0, size) }, empty, duplicates };
}
