import { counted, quantity } from "../common/words.js";

/** What was read from one file. Plain data, so that a manifest can hold it. */
export interface FileSummary {
  readonly name: string;
  /** Such as `TrackMate spots CSV`. */
  readonly format: string;
  /** What the increments were taken from: an axis, or `dx` where the file gives them. */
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
  /** As the file states them, before `scale`; null where it does not. */
  readonly spaceUnit: string | null;
  readonly timeUnit: string | null;
  /** In `timeUnit`. */
  readonly frameInterval: number | null;
}

export function describeFile(summary: FileSummary): string[] {
  const { name, format, axis, spaceUnit, timeUnit, frameInterval } = summary;
  const sizes = [counted(summary.tracks, "track"), counted(summary.points, "point")];
  const leftOut = [
    summary.untrackedSpots > 0 && `${counted(summary.untrackedSpots, "spot")} in no track`,
    summary.shortTracks > 0 && `${counted(summary.shortTracks, "track")} too short to use`,
    summary.duplicateSpots > 0 && `${counted(summary.duplicateSpots, "spot")} sharing a frame of a track`,
  ].filter(Boolean);
  return [
    `${name}: ${format}`,
    `  ${sizes.join(", ")}, ${counted(summary.increments, "increment")} (${axis}), ${counted(summary.gaps, "gap")}`,
    ...(leftOut.length > 0 ? [`  left out: ${leftOut.join(", ")}`] : []),
    `  unit of length: ${spaceUnit ?? "not stated"}`,
    `  frame interval: ${frameInterval === null ? "not stated" : quantity(frameInterval, timeUnit)}`,
  ];
}
