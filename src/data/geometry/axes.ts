// Each axis turns the positions of one movie into one coordinate, which grows in the forward direction. The plane keeps two.

import { median } from "../../common/statistics.js";
import type { Point } from "../options.js";
import type { Plane } from "../summary.js";
import type { Positions } from "../tracks/positions.js";
import type { PlanarTracks } from "./footprint.js";
import type { Path } from "./path.js";
import { direction, distance, spacedIndices } from "./points.js";
import { principalAxis } from "./principal-axis.js";

export interface Projection {
  /** [spots] */
  readonly values: Float64Array;
  /** [spots] Only in the plane. */
  readonly valuesY?: Float64Array;
  /** A phrase that says which way is forward. Absent where a sign means nothing. */
  readonly forward?: string;
  readonly path?: Path;
  readonly arrows: Plane["arrows"];
  readonly warning?: string;
}

/** An origin this far from a path, as a share of its length, is not a cell body that the path runs through. */
const BESIDE_PATH = 0.15;

export function alongCoordinate(positions: Positions, axis: "x" | "y" | "z", origin?: Point): Projection {
  const { starts, coordinates } = positions;
  // Adding 0 turns −0 into 0, whose bytes differ.
  const values = (coordinates[axis] ?? new Float64Array()).map((value) => value + 0);
  const centre = origin?.[axis === "x" ? 0 : 1];
  const arrows = (axis === "z" ? [] : someSpots(positions)).map((at) => {
    const sign = centre !== undefined && at[axis === "x" ? 0 : 1] < centre ? -1 : 1;
    return { at, direction: axis === "x" ? ([sign, 0] as const) : ([0, sign] as const) };
  });
  if (centre === undefined) return { values, forward: `towards larger ${axis}`, arrows };
  turnAwayFrom(centre, values, starts);
  return { values, forward: `away from the origin, along ${axis}`, arrows };
}

export function inPlane({ x, y }: PlanarTracks): Projection {
  return { values: x.map((value) => value + 0), valuesY: y.map((value) => value + 0), arrows: [] };
}

export function alongPrincipalAxes({ starts, frames, coordinates }: Positions): Projection {
  const columns = Object.values(coordinates);
  const values = new Float64Array(frames.length);
  const spots = new Int32Array(frames.length).map((_, i) => i);
  for (let track = 0; track + 1 < starts.length; track++) {
    const members = spots.subarray(starts[track], starts[track + 1]);
    const axis = columns.length > 1 ? principalAxis(columns, members) : [1];
    for (const spot of members) for (let k = 0; k < axis.length; k++) values[spot] += axis[k] * columns[k][spot];
  }
  return { values, arrows: [] };
}

export function fromOrigin(positions: Positions, { x, y }: PlanarTracks, origin: Point): Projection {
  return {
    values: x.map((_, i) => distance(origin, [x[i], y[i]])),
    forward: "away from the origin",
    arrows: someSpots(positions).map((at) => ({ at, direction: direction(origin, at) })),
  };
}

export function alongPath(tracks: PlanarTracks, fitted: Path, origin?: Point): Projection {
  const [start, end] = [fitted.pointAt(0), fitted.pointAt(fitted.length)];
  const k = Math.abs(end[1] - start[1]) > Math.abs(end[0] - start[0]) ? 1 : 0;
  const [toStart, toEnd] = origin ? [distance(origin, start), distance(origin, end)] : [start[k], end[k]];
  const path = toEnd < toStart ? fitted.reversed() : fitted;
  const values = distancesAlong(path, tracks);

  // A cell body part of the way along the path has a neurite on each side.
  const body = origin && path.locate(origin);
  const isWithin = body && body.along > 0 && body.along < path.length;
  const centre = isWithin && body.aside < BESIDE_PATH * path.length ? body.along : undefined;
  if (centre !== undefined) turnAwayFrom(centre, values, tracks.starts);
  const arrows = [0.15, 0.5, 0.85].map((share) => {
    const [along, [dx, dy]] = [share * path.length, path.tangentAt(share * path.length)];
    return { at: path.pointAt(along), direction: along < (centre ?? 0) ? ([-dx, -dy] as const) : ([dx, dy] as const) };
  });
  // From a cell body that is off the path, one end must be clearly the nearest place: not the other end, nor the middle.
  const [near, far] = [Math.min(toStart, toEnd), Math.max(toStart, toEnd)];
  const isUnclear =
    body && centre === undefined && (far - near < 0.3 * distance(start, end) || (isWithin && body.aside < 0.8 * near));
  return {
    values,
    path,
    arrows,
    forward: `${origin ? "away from the origin" : `towards larger ${"xy"[k]}`}, along the path`,
    warning: isUnclear
      ? "the origin is off the path and not clearly nearest to one of its ends, so forward is in doubt. " +
        "Give a point on the axon's side of the cell body, in the file's own units."
      : undefined,
  };
}

/**
 * Sums each step's component along the path. The nearest point of the path would not do: it moves faster than a track
 * on the inside of a bend, and slower than one on the outside.
 */
function distancesAlong(path: Path, { starts, x, y }: PlanarTracks): Float64Array {
  const values = new Float64Array(x.length);
  for (let track = 0; track + 1 < starts.length; track++) {
    const [from, to] = [starts[track], starts[track + 1]];
    if (from === to) continue;
    let location = path.locate([x[from], y[from]]);
    values[from] = location.along;
    for (let i = from + 1; i < to; i++) {
      location = path.locate([(x[i - 1] + x[i]) / 2, (y[i - 1] + y[i]) / 2], location.vertex);
      const [tx, ty] = path.tangentAt(location.along);
      values[i] = values[i - 1] + tx * (x[i] - x[i - 1]) + ty * (y[i] - y[i - 1]);
    }
  }
  return values;
}

/** Measures from `centre`, and mirrors the tracks that lie mostly below it. No track is folded, nor its noise. */
function turnAwayFrom(centre: number, values: Float64Array, starts: Int32Array): void {
  for (let track = 0; track + 1 < starts.length; track++) {
    const own = values.subarray(starts[track], starts[track + 1]);
    const sign = median(own) < centre ? -1 : 1;
    for (let i = 0; i < own.length; i++) own[i] = sign * (own[i] - centre) + 0;
  }
}

function someSpots({ coordinates: { x, y } }: Positions): Point[] {
  if (!x || !y) return [];
  return spacedIndices(x.length, 3).flatMap((i) => (Number.isNaN(x[i] + y[i]) ? [] : [[x[i], y[i]] as const]));
}
