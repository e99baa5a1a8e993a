import { counted, quantity } from "../common/words.js";
import type { Finding } from "../findings/finding.js";
import type { Point } from "./options.js";
import { describeTrimmed, type Trimmed } from "./tracks/trim.js";

/** Enough of one movie's tracks to draw them, in the file's own units. */
export interface Plane {
  /** The movie's name within a pooled table, or "" for a whole file. */
  readonly part: string;
  /** A sample of the tracks, each with a sample of its positions. */
  readonly tracks: readonly (readonly Point[])[];
  /** How many tracks the sample is taken from. */
  readonly trackCount: number;
  /** The curve that distances were measured along. */
  readonly path?: readonly Point[];
  readonly origin?: Point;
  /** Which way is forward, at a few places. `direction` is a unit vector. None where a sign means nothing. */
  readonly arrows: readonly { readonly at: Point; readonly direction: Point }[];
}

/** What was read from one file. Plain data, so that a manifest can hold it. */
export interface FileSummary {
  readonly name: string;
  /** Such as `TrackMate spots CSV`. */
  readonly format: string;
  /** What the increments were taken from: an axis other than `auto`, or `dx` where the file gives them. */
  readonly axis: string;
  /** Every track in the file, those too short included. */
  readonly tracks: number;
  /** Positions in those tracks. In a file of increments, the positions that they join. */
  readonly points: number;
  readonly increments: number;
  /** Places where a track misses one frame or more. */
  readonly gaps: number;
  readonly untrackedSpots: number;
  /** Tracks that give no increment. */
  readonly shortTracks: number;
  /** Spots left out because they share a frame with another spot of their track. */
  readonly duplicateSpots: number;
  /** What `frames`, `filled` and `min_frames` left out. */
  readonly trimmed?: Trimmed;
  /** As the file states them, before `scale`; null where it does not. */
  readonly spaceUnit: string | null;
  readonly timeUnit: string | null;
  /** In `timeUnit`. */
  readonly frameInterval: number | null;
  /** The file's own `scale`, where it does not share that of the others. */
  readonly scale?: number;
  /** For a table that is pooled over movies: how many, and the columns that tell them apart. */
  readonly pooled?: { readonly parts: number; readonly columns: readonly string[] };
  /** Such as `away from the origin, along the path`. Absent where a sign means nothing, and for increments. */
  readonly forward?: string;
  /** The share of the motion that is at right angles to the axis, where any motion stands out from the noise. */
  readonly offAxis?: number;
  /** Set where `auto` took the plane only because nothing moves enough to show a path. */
  readonly isStill?: true;
  /** Absent where the file has no `y`, and in all but the first of many files. */
  readonly planes?: readonly Plane[];
  /** What may be doubted of its tracks. The warnings have the same in words. */
  readonly findings?: readonly Finding[];
}

export function describeFile(summary: FileSummary): string[] {
  const { name, format, axis, spaceUnit, timeUnit, frameInterval, pooled, forward } = summary;
  const sizes = [counted(summary.tracks, "track"), counted(summary.points, "point")];
  const leftOut = [
    summary.untrackedSpots > 0 && `${counted(summary.untrackedSpots, "spot")} in no track`,
    summary.shortTracks > 0 && `${counted(summary.shortTracks, "track")} too short to use`,
    summary.duplicateSpots > 0 && `${counted(summary.duplicateSpots, "spot")} sharing a frame of a track`,
    ...describeTrimmed(summary.trimmed),
  ].filter(Boolean);
  return [
    `${name}: ${format}`,
    `  ${sizes.join(", ")}, ${counted(summary.increments, "increment")} (${axis}), ${counted(summary.gaps, "gap")}`,
    ...(leftOut.length > 0 ? [`  left out: ${leftOut.join(", ")}`] : []),
    ...(pooled ? [`  pooled: ${counted(pooled.parts, "part")}, by ${pooled.columns.join(", ")}`] : []),
    // Where the axis alone says which way is forward, the line above has said it.
    ...(forward && forward !== `towards larger ${axis}` ? [`  forward: ${forward}`] : []),
    `  unit of length: ${spaceUnit ?? "not stated"}`,
    `  frame interval: ${frameInterval === null ? "not stated" : quantity(frameInterval, timeUnit)}`,
  ];
}
