import { median, quantile } from "../../common/statistics.js";
import type { Point } from "../options.js";

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The unit vector from one point to another. Along x where they coincide. */
export function direction(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length > 0 ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0];
}

export function advance([x, y]: Point, [dx, dy]: Point, length: number): Point {
  return [x + length * dx, y + length * dy];
}

export function medianPoint(points: readonly Point[]): Point {
  return [median(points.map(([x]) => x)), median(points.map(([, y]) => y))];
}

/** The diagonal of the box that holds the points, but for a share `trim` of them on each side. */
export function extentOf(points: readonly Point[], trim = 0): number {
  const [width, height] = [0, 1].map((k) => {
    const sorted = Float64Array.from(points, (point) => point[k]).sort();
    return quantile(sorted, 1 - trim) - quantile(sorted, trim);
  });
  return Math.hypot(width, height);
}

/** At most `most` indices below `count`, evenly spaced, with the first and the last. */
export function spacedIndices(count: number, most: number): number[] {
  const size = Math.min(count, most);
  return Array.from({ length: size }, (_, i) => Math.round((i * (count - 1)) / Math.max(size - 1, 1)));
}
