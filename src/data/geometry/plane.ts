import type { Point } from "../options.js";
import type { Plane } from "../summary.js";
import type { Projection } from "./axes.js";
import type { PlanarTracks } from "./footprint.js";
import { extentOf, spacedIndices } from "./points.js";

/** For a whole file. With `MOST_PLANES` they keep its share of a manifest near 50 kB. */
const MOST_POINTS = 3000;
const MOST_TRACKS = 150;
export const MOST_PLANES = 12;

/** @param planes how many the file has, which share its points */
export function planeOf(
  part: string,
  { starts, x, y }: PlanarTracks,
  { path, arrows }: Projection,
  origin: Point | undefined,
  planes: number,
): Plane {
  const trackCount = starts.length - 1;
  const chosen = spacedIndices(trackCount, Math.ceil(MOST_TRACKS / Math.sqrt(planes)));
  const each = Math.floor(MOST_POINTS / planes / chosen.length);
  const tracks = chosen
    .map((track) =>
      spacedIndices(starts[track + 1] - starts[track], each)
        .map((i): Point => [x[starts[track] + i], y[starts[track] + i]])
        .filter((point) => point.every(Number.isFinite)),
    )
    .filter((points) => points.length > 0);

  // No screen shows more than four digits of the whole.
  const step = 10 ** (Math.floor(Math.log10(extentOf(tracks.flat()) || 1)) - 3);
  const round = (value: number): number => Number((Math.round(value / step) * step).toPrecision(12));
  const rounded = (point: Point): Point => [round(point[0]), round(point[1])];
  return {
    part,
    tracks: tracks.map((points) => points.map(rounded)),
    trackCount,
    ...(path && { path: path.vertices.map(rounded) }),
    ...(origin && { origin }),
    arrows: arrows.map(({ at, direction: [dx, dy] }) => ({ at: rounded(at), direction: [dx + 0, dy + 0] })),
  };
}
