import type { Point } from "../options.js";
import { distance, extentOf, medianPoint, spacedIndices } from "./points.js";

/** Tracks that have both `x` and `y`. */
export interface PlanarTracks {
  /** [tracks + 1] Where each track starts in `x` and `y`. */
  readonly starts: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** The places that a movie's tracks visit, however long they stay. */
export interface Footprint {
  readonly points: readonly Point[];
  /** The size of the region that they cover. */
  readonly extent: number;
  /** How many tracks they come from. */
  readonly tracks: number;
}

/** A median over this many frames passes over a spot that was linked by mistake. */
const FRAMES = 5;
const MOST_MEDIANS = 20_000;
const MOST_POINTS = 1500;

/** A still track gives one point and a moving one many, so debris beside an axon has little say in its path. */
export function footprintOf({ starts, x, y }: PlanarTracks): Footprint {
  const medians: { track: number; at: Point }[] = [];
  let track = 0;
  for (const spot of spacedIndices(x.length, Math.min(Math.ceil(x.length / 2), MOST_MEDIANS))) {
    while (starts[track + 1] <= spot) track++;
    const from = Math.max(starts[track], Math.min(spot - (FRAMES >> 1), starts[track + 1] - FRAMES));
    const length = Math.min(FRAMES, starts[track + 1] - from);
    if (length > 1)
      medians.push({ track, at: medianPoint(Array.from({ length }, (_, i) => [x[from + i], y[from + i]])) });
  }

  const apart = extentOf(medians.map(({ at }) => at)) / 100;
  const visited: typeof medians = [];
  for (const median of medians) {
    const last = visited.at(-1);
    if (last?.track !== median.track || distance(last.at, median.at) > apart) visited.push(median);
  }
  const points = spacedIndices(visited.length, MOST_POINTS).map((i) => visited[i].at);
  return { points, extent: extentOf(points, 0.01), tracks: new Set(visited.map((one) => one.track)).size };
}
