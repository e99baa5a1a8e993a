import { naturalOrder } from "../order.js";
import type { Spots } from "./spots.js";

/** Spots by track and then by time, whatever the order of the file's rows. */
export interface Grouping {
  /** [tracks] In natural order. */
  readonly names: readonly string[];
  /** [tracks + 1] Where each track starts in `order`. */
  readonly starts: Int32Array;
  /** [spots] Indices into the columns of `Spots`. */
  readonly order: Int32Array;
}

export function groupSpots(spots: Spots): Grouping {
  const tracks = spots.tracks.view();
  const names = [...spots.names.keys()].sort(naturalOrder);
  const ranks = new Int32Array(names.length);
  for (const [rank, name] of names.entries()) ranks[spots.names.get(name) ?? 0] = rank;

  // A counting sort keeps the order of rows within a track, which is all that a file without frames has.
  const starts = new Int32Array(names.length + 1);
  for (let spot = 0; spot < tracks.length; spot++) starts[ranks[tracks[spot]] + 1]++;
  for (let rank = 0; rank < names.length; rank++) starts[rank + 1] += starts[rank];
  const next = starts.slice();
  const order = new Int32Array(tracks.length);
  for (let spot = 0; spot < tracks.length; spot++) order[next[ranks[tracks[spot]]]++] = spot;

  const when = (spots.frames.length > 0 ? spots.frames : spots.times).view();
  for (let rank = 0; rank < names.length && when.length > 0; rank++) {
    const members = order.subarray(starts[rank], starts[rank + 1]);
    if (members.some((spot, i) => i > 0 && when[spot] < when[members[i - 1]]))
      members.sort((a, b) => when[a] - when[b]);
  }
  return { names, starts, order };
}
