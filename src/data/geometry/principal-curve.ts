// Hastie and Stuetzle's principal curve: place the points along the curve, smooth them in that order, and repeat.

import { median } from "../../common/statistics.js";
import type { Point } from "../options.js";
import { backboneOf } from "./backbone.js";
import type { Footprint } from "./footprint.js";
import { Path } from "./path.js";

interface Placed {
  readonly point: Point;
  readonly along: number;
  readonly weight: number;
}

const VERTICES = 80;
const ROUNDS = 6;
/** A third difference is zero on a line and nearly so on an arc, so its penalty does not straighten an axon. */
const THIRD_DIFFERENCE = [1, -3, 3, -1];
/** Degrees. A curve that turns more within a short reach, or where there are no tracks, joins separate axons. */
const SHARPEST_TURN = 100;

/**
 * Undefined where no believable curve is found.
 *
 * @param scale the length of the smallest bend that it should follow
 */
export function principalCurve({ points, extent }: Footprint, scale: number): Path | undefined {
  const backbone = backboneOf(points, scale);
  if (backbone.length < 3) return undefined;
  let path = new Path(backbone, VERTICES);
  for (let round = 0; round < ROUNDS; round++) {
    path = new Path(smoothed(placed(points, path, scale), scale / 2));
    if (!(path.length > 0 && path.length < 100 * extent)) return undefined;
  }
  const places = placed(points, path, scale).map(({ along }) => along);
  const turnsSharply = places.some((along, i) => {
    const next = places[i + 1] ?? along;
    const [from, to] = next - along > scale ? [along - scale, next + scale] : [along, along + extent / 8];
    return path.turning(from, to) > SHARPEST_TURN;
  });
  return turnsSharply ? undefined : path;
}

/** The points near the path, in order along it, with Tukey's biweights. */
function placed(points: readonly Point[], path: Path, scale: number): Placed[] {
  const located = points.map((point) => ({ point, ...path.locate(point) }));
  const reach = Math.max(6 * median(located.map(({ aside }) => aside)), scale / 2);
  return located
    .filter(({ aside }) => aside < reach)
    .map(({ point, along, aside }) => ({ point, along, weight: (1 - (aside / reach) ** 2) ** 2 }))
    .sort((a, b) => a.along - b.along);
}

/** Whittaker's smoother: the vertices that lie nearest the points, under a penalty on their third differences. */
function smoothed(points: readonly Placed[], bandwidth: number): Point[] {
  const start = points[0].along;
  const spacing = (points[points.length - 1].along - start) / (VERTICES - 1);
  // The normal equations, with their right-hand sides for x and y in two more columns.
  const system = Array.from({ length: VERTICES }, () => new Float64Array(VERTICES + 2));
  const observe = (first: number, terms: readonly number[], weight: number, [x, y]: Point): void => {
    for (const [i, a] of terms.entries()) {
      for (const [j, b] of terms.entries()) system[first + i][first + j] += weight * a * b;
      system[first + i][VERTICES] += weight * a * x;
      system[first + i][VERTICES + 1] += weight * a * y;
    }
  };
  // Measured from one of the points, so that large coordinates cost no digits.
  const [x0, y0] = points[0].point;
  for (const { point, along, weight } of points) {
    const place = (along - start) / spacing || 0;
    const vertex = Math.min(Math.floor(place), VERTICES - 2);
    observe(vertex, [1 - (place - vertex), place - vertex], weight, [point[0] - x0, point[1] - y0]);
  }
  const penalty = (points.length / VERTICES) * (bandwidth / spacing) ** 6;
  for (let i = 0; i + THIRD_DIFFERENCE.length <= VERTICES; i++) observe(i, THIRD_DIFFERENCE, penalty, [0, 0]);
  return solveBanded(system, THIRD_DIFFERENCE.length).map(([x, y]) => [x + x0, y + y0]);
}

/** Gaussian elimination, in place. The matrix is positive definite, so it needs no pivoting. */
function solveBanded(system: Float64Array[], band: number): Point[] {
  const n = system.length;
  const eliminate = (row: number, pivot: number): void => {
    const factor = system[row][pivot] / system[pivot][pivot];
    for (let j = pivot; j < n + 2; j++) system[row][j] -= factor * system[pivot][j];
  };
  for (let i = 0; i < n; i++) for (let row = i + 1; row < Math.min(i + band, n); row++) eliminate(row, i);
  for (let i = n - 1; i > 0; i--) for (let row = Math.max(i - band + 1, 0); row < i; row++) eliminate(row, i);
  return system.map((row, i) => [row[n] / row[i], row[n + 1] / row[i]]);
}
