// What `frames`, `filled` and `min_frames` leave out of a file, in that order.

import { counted } from "../../common/words.js";
import { shareDrawn } from "../../findings/tracks.js";
import { frameRange, type ReadOptions } from "../options.js";
import { heldSpots, interpolatedSpots } from "./filled.js";
import { type Positions, selectTracks } from "./positions.js";

/** Counts of spots, but for `short`, which counts tracks. Each is absent where it would be 0. */
export type Trimmed = Partial<Record<"outside" | "held" | "interpolated" | "short", number>>;

export function trim(all: Positions, options: ReadOptions): { positions: Positions; trimmed?: Trimmed } {
  const { min_frames: fewest = 0, frames, filled } = options;
  const trimmed: Trimmed = {};
  let positions = all;
  const leaveOut = (reason: keyof Trimmed, spots: Uint8Array): void => {
    const count = spots.reduce((sum, one) => sum + one, 0);
    if (count > 0) [trimmed[reason], positions] = [count, without(positions, spots)];
  };
  // An increment is listed under the first of its two frames.
  const extra = Number(all.kind === "increments");
  const [first, last] = frameRange(frames ?? ":") ?? [];
  const isOutside = (frame: number): number => Number(frame < Number(first) || frame + extra > Number(last));
  if (frames) leaveOut("outside", Uint8Array.from(all.frames, isOutside));
  // Tracks that were drawn by hand have no measured positions to fall back on. A finding says so.
  if (filled === "drop" && all.kind === "positions" && shareDrawn(positions) === 0) {
    leaveOut("held", heldSpots(positions));
    leaveOut("interpolated", interpolatedSpots(positions));
  }
  if (frames || fewest > 0) {
    const { names, starts } = positions;
    const inRange = [...names.keys()].filter((track) => starts[track + 1] > starts[track]);
    const long = inRange.filter((track) => starts[track + 1] - starts[track] + extra >= fewest);
    if (long.length < inRange.length) trimmed.short = inRange.length - long.length;
    positions = selectTracks(positions, long).positions;
  }
  return { positions, ...(Object.keys(trimmed).length > 0 && { trimmed }) };
}

function without({ kind, names, starts, frames, coordinates }: Positions, spots: Uint8Array): Positions {
  const kept = (values: Float64Array): Float64Array => values.filter((_, i) => !spots[i]);
  const before = new Int32Array(spots.length + 1);
  for (const [i, isOut] of spots.entries()) before[i + 1] = before[i] + 1 - isOut;
  const columns = Object.fromEntries(Object.entries(coordinates).map(([name, values]) => [name, kept(values)]));
  return { kind, names, starts: starts.map((start) => before[start]), frames: kept(frames), coordinates: columns };
}

/** Each completes "left out…". */
export function describeTrimmed({ outside, held, interpolated, short }: Trimmed = {}): string[] {
  return [
    outside && `${counted(outside, "spot")} outside the frames that were asked for`,
    interpolated && `${counted(interpolated, "position")} that the tracker filled in along straight lines`,
    held && `${counted(held, "position")} that the tracker held from the frame before`,
    short && `${counted(short, "track")} with fewer frames than were asked for`,
  ].filter((phrase) => typeof phrase === "string");
}
