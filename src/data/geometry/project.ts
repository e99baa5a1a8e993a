import { InputError } from "../../common/errors.js";
import { counted } from "../../common/words.js";
import type { Axis, Point, ReadOptions } from "../options.js";
import type { FileSummary } from "../summary.js";
import type { Pooling } from "../tracks/pooling.js";
import { type Positions, selectTracks } from "../tracks/positions.js";
import { quoted, setting } from "../wording.js";
import { alongCoordinate, alongPath, alongPrincipalAxes, fromOrigin, inPlane, type Projection } from "./axes.js";
import { Displacements } from "./displacements.js";
import { type FittedPath, fitPath, fitPathAnyWayUp } from "./fit-path.js";
import type { PlanarTracks } from "./footprint.js";
import { MOST_PLANES, planeOf } from "./plane.js";

export interface Projected {
  /** [spots] */
  readonly values: Float64Array;
  readonly valuesY?: Float64Array;
  /** The share of the motion that lies off the axis, where that is more than noise could give. */
  readonly offAxis?: number;
  readonly geometry: Pick<FileSummary, "axis" | "forward" | "offAxis" | "isStill" | "planes">;
  /** Sentences, without the file's name. */
  readonly warnings: readonly string[];
}

/** One movie of a file. Each has a path of its own. */
interface Movie {
  readonly name: string;
  readonly positions: Positions;
  /** Where its spots are among the file's. Absent if it is the whole file. */
  readonly spots?: Int32Array;
  readonly planar?: PlanarTracks;
  /** Worked out when it is first asked for, by `fit`. */
  fitted?: FittedPath;
  readonly fit: typeof fitPath;
}

/** Turns a file's positions into the one coordinate that the models describe, or the two of the plane. */
export function project(positions: Positions, pooling: Pooling, options: ReadOptions, place: string): Projected {
  const { axis: asked = "x", origin, planeAllowed } = options;
  if (asked === "radial" && !origin) {
    throw new InputError(place, `the radial axis needs the cell body. Give it with ${setting("origin", "X,Y")}.`);
  }
  if (positions.kind === "increments") {
    const { values } = alongCoordinate(positions, "x");
    return { values, geometry: { axis: "dx" }, warnings: origin ? [unusedOrigin("the file gives increments")] : [] };
  }
  const movies = moviesOf(positions, pooling, planeAllowed ? fitPathAnyWayUp : fitPath);
  const axis = asked === "auto" ? chooseAxis(movies, planeAllowed ? "plane" : "principal", origin) : asked;
  const projections = movies.map((movie) => projectMovie(movie, axis, origin));
  const joined = (parts: readonly Float64Array[]): Float64Array => {
    const all = movies[0].spots ? new Float64Array(positions.frames.length) : parts[0];
    for (const [m, { spots = [] }] of movies.entries())
      for (const [i, spot] of spots.entries()) all[spot] = parts[m][i];
    return all;
  };
  const values = joined(projections.map((one) => one.values));
  const valuesY = axis === "plane" ? joined(projections.flatMap((one) => one.valuesY ?? [])) : undefined;

  const motion =
    Object.keys(positions.coordinates).length > (valuesY ? 2 : 1) ? new Displacements(positions) : undefined;
  const offAxis = motion?.offAxis((window) => motion.of(values, window), valuesY);
  const isStill = asked === "auto" && axis === "plane" && !new Displacements(positions).offAxis(() => [0, 0]);
  const drawn = movies.slice(0, MOST_PLANES);
  const planes = drawn.flatMap(({ name, planar }, m) =>
    planar ? planeOf(name, planar, projections[m], origin, drawn.length) : [],
  );
  const phrases = new Set(projections.flatMap(({ forward }) => forward ?? []));
  const forward =
    [...phrases].join(", or ") + (asked === "auto" && axis === "x" && !origin ? ", as there is no y" : "");
  return {
    values,
    valuesY,
    offAxis: offAxis?.isSignificant ? offAxis.share : undefined,
    geometry: {
      axis,
      ...(forward && { forward }),
      ...(offAxis && { offAxis: Number(offAxis.share.toFixed(3)) }),
      ...(isStill && { isStill }),
      ...(planes.length > 0 && { planes }),
    },
    warnings: [
      ...new Set(projections.flatMap(({ warning }) => warning ?? [])),
      ...(axis === "path" ? branchWarnings(movies) : []),
      ...(origin ? originWarnings(axis, movies.length) : []),
    ],
  };
}

function moviesOf(all: Positions, { parts, partOf }: Pooling, fit: Movie["fit"]): Movie[] {
  const members = new Map(parts.map((part) => [part, [] as number[]]));
  if (parts.length > 1) for (const [track, name] of all.names.entries()) members.get(partOf(name))?.push(track);
  return [...members].map(([{ name }, tracks]) => {
    const { positions, spots } = parts.length > 1 ? selectTracks(all, tracks) : { positions: all, spots: undefined };
    const { x, y } = positions.coordinates;
    const planar = x && y && { starts: positions.starts, x, y };
    return { name, positions, spots, planar, fit };
  });
}

/** One choice serves a pooled table. A small movie that shows too little to tell does not decide it. */
function chooseAxis(movies: readonly Movie[], scattered: "plane" | "principal", origin?: Point): Exclude<Axis, "auto"> {
  let allowance = 0.2 * movies.reduce((sum, { positions }) => sum + positions.frames.length, 0);
  for (const movie of movies) {
    if (!movie.planar) return "x";
    // Any one track lies along a curve, which is its own wandering. But whoever gives a cell body wants a direction.
    const isAlone = scattered === "plane" && !origin && movie.positions.names.length === 1;
    if (isAlone || !pathOf(movie, movie.planar).holdsTracks) allowance -= movie.positions.frames.length;
    if (allowance < 0) return scattered;
  }
  return "path";
}

function pathOf(movie: Movie, planar: PlanarTracks): FittedPath {
  movie.fitted ??= movie.fit(movie.positions, planar);
  return movie.fitted;
}

function projectMovie(movie: Movie, axis: Exclude<Axis, "auto">, origin?: Point): Projection {
  const { positions, planar } = movie;
  if (axis === "x" || axis === "y") return alongCoordinate(positions, axis, origin);
  if (axis === "z") return alongCoordinate(positions, axis);
  if (axis === "plane" && planar) return inPlane(planar);
  if (axis === "path" && planar) return alongPath(planar, pathOf(movie, planar).path, origin);
  if (axis === "radial" && planar && origin) return fromOrigin(positions, planar, origin);
  return alongPrincipalAxes(positions);
}

function branchWarnings(movies: readonly Movie[]): string[] {
  const branched = movies.find(({ fitted }) => fitted && fitted.astray > 0.08);
  if (!branched?.fitted) return [];
  return [
    `${Math.round(100 * branched.fitted.astray)}% of the places that tracks visit${branched.name && ` in ${quoted(branched.name)}`} ` +
      "lie far from the path, as on a branch or a second axon. Speeds and directions there may be wrong. Look at " +
      "the report's picture of the tracks, and save each branch in a file of its own.",
  ];
}

function originWarnings(axis: Axis, movies: number): string[] {
  if (axis === "z") return [unusedOrigin("the axis is z")];
  if (axis === "principal" || axis === "plane") {
    const reason =
      axis === "plane" ? "runs in the plane have no forward" : "each track is read along its own principal axis";
    const remedy = `For motion to and from it, use ${setting("axis", "radial")}.`;
    return [`${unusedOrigin(reason)} ${remedy}`];
  }
  return movies > 1 ? [`one origin was used for all ${counted(movies, "part")} of this pooled table.`] : [];
}

function unusedOrigin(reason: string): string {
  return `the origin was not used, since ${reason}.`;
}
