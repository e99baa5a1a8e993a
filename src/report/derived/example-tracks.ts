import type { Filter } from "../../../kernels/reference/filter.js";
import { type Dataset, framesOf, stepsIn } from "../../data/dataset.js";
import { decodeStretches } from "../../inference/checks/decode.js";
import { atMost } from "../format.js";

const MOST_TRACKS = 12;
const MOST_WITH_OUTLIERS = 3;
const MOST_INCREMENTS = 6000;
/** Increments past the last one kept that are still decoded, so that it too is judged by what follows it. */
const LOOK_AHEAD = 200;

export interface Frame {
  readonly frame: number;
  readonly position: number;
  /** In the plane, where `position` is x. Otherwise 0. */
  readonly y: number;
  /** The most probable. */
  readonly state: number;
  /** Whether the increment that ends here is taken for an outlier. */
  readonly afterOutlier: boolean;
}

export interface DecodedTrack {
  readonly name: string;
  readonly stretches: readonly (readonly Frame[])[];
}

interface Track {
  readonly name: string;
  length: number;
  /** Each one's place in the dataset, and that of its first increment. */
  readonly stretches: { stretch: number; first: number }[];
}

/**
 * The beginnings of a few tracks, taken evenly from the longer half of a large dataset.
 *
 * @param flagged the names of tracks that have outliers, some of which are always among them
 */
export function exampleTracks(data: Dataset, filter: Filter, flagged: ReadonlySet<string>): DecodedTrack[] {
  const all = tracksOf(data);
  const lengths = Int32Array.from(all, ({ length }) => length).sort();
  const least = lengths[Math.max(0, Math.min(all.length >> 1, all.length - MOST_TRACKS))];
  const marked = atMost(
    all.filter(({ name }) => flagged.has(name)),
    MOST_WITH_OUTLIERS,
  );
  const others = all.filter((track) => track.length >= least && !marked.includes(track));
  const chosen = new Set([...marked, ...atMost(others, MOST_TRACKS - marked.length)]);
  const most = Math.floor(MOST_INCREMENTS / chosen.size);
  return all.filter((track) => chosen.has(track)).map((track) => decoded(track, most, data, filter));
}

function tracksOf({ tracks: names, lengths }: Dataset): Track[] {
  const tracks: Track[] = [];
  let first = 0;
  for (const [stretch, length] of lengths.entries()) {
    if (names[stretch] !== names[stretch - 1]) tracks.push({ name: names[stretch], length: 0, stretches: [] });
    const track = tracks[tracks.length - 1];
    track.length += length;
    track.stretches.push({ stretch, first });
    first += length;
  }
  return tracks;
}

/** @param most increments to keep */
function decoded({ name, stretches }: Track, most: number, data: Dataset, filter: Filter): DecodedTrack {
  let left = most;
  const parts = stretches.flatMap(({ stretch, first }) => {
    const kept = Math.min(data.lengths[stretch], left);
    const steps = stepsIn(data, first, first + Math.min(data.lengths[stretch], kept + LOOK_AHEAD));
    left -= kept;
    return kept > 0 ? { stretch, ...steps, first, kept } : [];
  });
  const decodedParts = [...decodeStretches(filter, parts)].map(({ states, outliers }, p) => {
    const { stretch, increments, incrementsY, first, kept } = parts[p];
    const n = states.length / (increments.length + 1);
    const frames = framesOf(data, stretch, first);
    let [position, y] = [data.origins[stretch], data.originsY?.[stretch] ?? 0];
    return Array.from({ length: kept + 1 }, (_, i): Frame => {
      const probabilities = states.subarray(i * n, (i + 1) * n);
      position += increments[i - 1] ?? 0;
      y += incrementsY?.[i - 1] ?? 0;
      const state = probabilities.indexOf(Math.max(...probabilities));
      return { frame: frames[i], position, y, state, afterOutlier: outliers[i - 1] > 0.5 };
    });
  });
  return { name, stretches: decodedParts };
}
