import { mean, median, quantileOf } from "../../common/statistics.js";
import type { Point } from "../options.js";
import type { Positions } from "../tracks/positions.js";
import { Displacements } from "./displacements.js";
import { type Footprint, footprintOf, type PlanarTracks } from "./footprint.js";
import { Path } from "./path.js";
import { advance, medianPoint } from "./points.js";
import { principalAxis } from "./principal-axis.js";
import { principalCurve } from "./principal-curve.js";

export interface FittedPath {
  readonly path: Path;
  /** The tracks do lie along it, as in an axon. Tracks that are scattered over a cell have a best path too. */
  readonly holdsTracks: boolean;
  /** The share of the places visited that lie well away from it, as on a branch. */
  readonly astray: number;
}

interface Candidate {
  readonly path: Path;
  /** The distance within which four fifths of the footprint lie, as a share of its extent. */
  readonly width: number;
  /** The share of the motion that crosses it. Undefined where nothing moves. */
  readonly across?: number;
}

/** Curves are tried with bends down to these shares of the footprint's extent. */
const SCALES = [1 / 6, 1 / 12, 1 / 24];
/** A smooth curve can pass through a few tracks wherever they are. This many line up only for a reason. */
const MANY_TRACKS = 16;
const FEW_TRACKS = 4;

/** The simplest line or curve that the tracks lie along and move along. */
export function fitPath(positions: Positions, { x, y }: Pick<PlanarTracks, "x" | "y">): FittedPath {
  const footprint = footprintOf({ starts: positions.starts, x, y });
  const { points, extent, tracks } = footprint;
  if (!(extent > 0)) return { path: lineThrough([[x[0] ?? 0, y[0] ?? 0]], [1, 0]), holdsTracks: false, astray: 0 };
  const motion = new Displacements({ ...positions, coordinates: { x, y } });

  const judge = (path: Path): Candidate => {
    const across = motion.offAxis((window) => {
      const middle = window + (motion.lag >> 1);
      const [tx, ty] = path.tangentAt(path.locate([x[middle], y[middle]]).along);
      const [dx, dy] = [motion.of(x, window), motion.of(y, window)];
      return [tx * dx[0] + ty * dy[0], tx * dx[1] + ty * dy[1]];
    })?.share;
    return { path, width: quantileOf(asides(points, path), 0.8) / extent, across };
  };
  const paths = [
    lineOfPlaces(footprint),
    lineThrough(points, directionOfMotion(motion, x, y)),
    ...SCALES.flatMap((scale) => principalCurve(footprint, scale * extent) ?? []),
  ];
  const best = paths.map(judge).reduce((simpler, next) => (isBetter(next, simpler, tracks) ? next : simpler));
  return { path: best.path, holdsTracks: holdsTracks(best, tracks), astray: shareAstray(best.path, footprint) };
}

/**
 * The same, however the movie is turned or mirrored. Medians and boxes depend on the axes, so it works in those of the
 * positions themselves: their principal axes, each pointing to the side of the longer tail.
 */
export function fitPathAnyWayUp(positions: Positions, { x, y }: Pick<PlanarTracks, "x" | "y">): FittedPath {
  const [dx, dy] = principalAxis([x, y], Int32Array.from(x.keys()));
  const centre: Point = [mean(x), mean(y)];
  const measured = ([ux, uy]: Point): Float64Array =>
    x.map((_, i) => (x[i] - centre[0]) * ux + (y[i] - centre[1]) * uy);
  const towardsTail = ([ux, uy]: Point): Point =>
    measured([ux, uy]).reduce((sum, one) => sum + one ** 3, 0) < 0 ? [-ux, -uy] : [ux, uy];
  const [first, second] = [towardsTail([dx, dy]), towardsTail([-dy, dx])];
  const fitted = fitPath(positions, { x: measured(first), y: measured(second) });
  const vertices = fitted.path.vertices.map(([a, b]) => advance(advance(centre, first, a), second, b));
  return { ...fitted, path: new Path(vertices) };
}

/** A richer path must follow the motion clearly better, or lie much nearer the tracks and follow it as well. */
function isBetter(richer: Candidate, simpler: Candidate, tracks: number): boolean {
  const isNearer = richer.width < 0.5 * simpler.width;
  if (richer.across === undefined || simpler.across === undefined) return isNearer && tracks >= MANY_TRACKS;
  if (richer.across < 0.8 * simpler.across - 0.003) return true;
  return isNearer && richer.across < simpler.across + (tracks >= MANY_TRACKS ? 0.2 * simpler.across : 0) + 0.003;
}

/** The fewer the tracks and the wider their band, the more closely their motion must follow the path. */
function holdsTracks({ width, across }: Candidate, tracks: number): boolean {
  if (across === undefined) return width <= (tracks >= MANY_TRACKS ? 0.04 : 0.02) && tracks >= FEW_TRACKS;
  // Diffusion in the plane puts half of its motion across any path.
  const limit = width <= 0.04 && tracks >= MANY_TRACKS ? 0.65 : width <= 0.06 ? 0.2 : 0.1;
  // One or two tracks that diffuse may stretch along some curve by chance, but never so thinly.
  const widest = tracks < FEW_TRACKS ? 0.02 : tracks < MANY_TRACKS ? 0.06 : 0.12;
  return width <= widest && across <= limit;
}

function shareAstray(path: Path, { points, extent }: Footprint): number {
  const gaps = asides(points, path);
  const reach = Math.max(0.05 * extent, 5 * median(gaps));
  return gaps.filter((gap) => gap > reach).length / gaps.length;
}

/** The principal axis of the footprint, found again without the fifth that lies farthest from it. */
function lineOfPlaces({ points }: Footprint): Path {
  const coordinates = [0, 1].map((k) => Float64Array.from(points, (point) => point[k]));
  const lineOf = (members: Int32Array): Path => {
    const [dx, dy] = principalAxis(coordinates, members);
    return lineThrough(points, [dx, dy]);
  };
  const all = Int32Array.from(points.keys());
  let line = lineOf(all);
  for (let round = 0; round < 4; round++) {
    const gaps = asides(points, line);
    const reach = quantileOf(gaps, 0.8);
    line = lineOf(all.filter((i) => gaps[i] <= reach));
  }
  return line;
}

/** The direction that has the most motion. It serves where a few short tracks lie side by side. */
function directionOfMotion(motion: Displacements, x: Float64Array, y: Float64Array): Point {
  let [cosine, sine] = [0, 0];
  for (const window of motion.windows) {
    const [dx, dy] = [motion.of(x, window), motion.of(y, window)];
    cosine += dx[0] * dx[1] - dy[0] * dy[1];
    sine += dx[0] * dy[1] + dy[0] * dx[1];
  }
  const angle = Math.atan2(sine, cosine) / 2;
  return [Math.cos(angle), Math.sin(angle)];
}

/** The line in a direction that has half of the points on each side, and reaches as far as they do. */
function lineThrough(points: readonly Point[], [dx, dy]: Point): Path {
  const turned = points.map(([x, y]): Point => [x * dx + y * dy, y * dx - x * dy]);
  const foot = advance([0, 0], [-dy, dx], medianPoint(turned)[1]);
  const along = turned.map(([distance]) => distance);
  const [from, to] = [Math.min(...along), Math.max(...along)];
  return new Path([advance(foot, [dx, dy], from), advance(foot, [dx, dy], to > from ? to : from + 1)]);
}

function asides(points: readonly Point[], path: Path): number[] {
  return points.map((point) => path.locate(point).aside);
}
